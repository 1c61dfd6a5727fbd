#include "scene/objects/numbering.h"

static void emit_instance(const object *self, const matrix *transform, mask_numbers numbers, frame *frame) {
    const size_t first_item = frame->items.count, terrains = frame->terrains.count, grasses = frame->grasses.count,
                 waters = frame->waters.count, mirrors = frame->mirrors.count;
    self->type->emit(self, transform, frame);
    for (size_t i = first_item; i < frame->items.count; i++) {
        frame_item *item = &frame->items.items[i];
        const uint32_t own_part = item->numbers.part < object_part_count(self) ? item->numbers.part : 0;
        item->numbers = (mask_numbers){numbers.instance, numbers.part + own_part};
        item->piece = i > first_item && item[-1].numbers.part == item->numbers.part ? item[-1].piece + 1 : 0;
    }
    // An instance adds one of these at most.
    if (frame->terrains.count > terrains) frame->terrains.items[terrains].numbers = numbers;
    if (frame->grasses.count > grasses) frame->grasses.items[grasses].numbers = numbers;
    if (frame->waters.count > waters) frame->waters.items[waters].numbers = numbers;
    if (frame->mirrors.count > mirrors) frame->mirrors.items[mirrors].numbers = numbers;
}

void object_emit_numbered(object *self, mask_numbers *next, frame *frame) {
    self->first_numbers = *next;
    // What draws nothing takes one number, so that without repeats an instance's number is its object's id.
    const size_t copies = self->type->emit ? self->instances.count : 1;
    for (size_t i = 0; i < copies; i++) {
        if (self->visible_in_tree && self->type->emit) emit_instance(self, &self->instances.items[i], *next, frame);
        next->instance++;
        next->part += object_part_count(self);
    }
}
