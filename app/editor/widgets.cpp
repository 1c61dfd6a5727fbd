#include "editor/widgets.h"

#include "ui/ui.h"

#include <imgui.h>

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <vector>

namespace {

const ImVec4 PART_TONE(1, 0.86f, 0.6f, 1);

ImU32 packed(uint32_t color) { return IM_COL32(color >> 24, color >> 16 & 255, color >> 8 & 255, color & 255); }

std::vector<ImVec2> path_of(const float *points, int count) {
    std::vector<ImVec2> path(static_cast<size_t>(count));
    for (size_t i = 0; i < path.size(); i++) path[i] = ImVec2(points[2 * i], points[2 * i + 1]);
    return path;
}

void push_tone(bool faint) {
    ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetStyleColorVec4(faint ? ImGuiCol_TextDisabled : ImGuiCol_Text));
}

void show_help(const char *help) {
    if (!help || !ImGui::IsItemHovered()) return;
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(22 * ImGui::GetFontSize());
    ImGui::TextUnformatted(help);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void close_on_escape() {
    if (ui_key_pressed(WIDGET_KEY_ESCAPE)) ImGui::CloseCurrentPopup();
}

float control_column() { return 0.44f * ImGui::GetWindowWidth(); }
float reset_width() { return ImGui::GetFontSize() + 2; }

// A long label is cut off where the controls begin.
void begin_label(const char *label, bool faint) {
    ImGui::PushID(label);
    ImGui::AlignTextToFramePadding();
    ImVec2 corner = ImGui::GetWindowPos();
    ImGui::PushClipRect(corner, ImVec2(corner.x + control_column() - 3, corner.y + ImGui::GetWindowHeight()), true);
    push_tone(faint);
}

void end_label(const char *help) {
    ImGui::PopStyleColor();
    ImGui::PopClipRect();
    show_help(help);
    ImGui::SameLine(control_column());
    ImGui::PushItemWidth(-reset_width());
}

} // namespace

widget_input widget_read_input(void) {
    const ImGuiIO &io = ImGui::GetIO();
    widget_input input = {};
    input.x = io.MousePos.x, input.y = io.MousePos.y, input.wheel = io.MouseWheel;
    for (int button = 0; button < WIDGET_BUTTON_COUNT; button++) {
        input.pressed[button] = ImGui::IsMouseClicked(button);
        input.down[button] = io.MouseDown[button];
    }
    input.doubled = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    input.control = io.KeyCtrl || io.KeySuper, input.shift = io.KeyShift, input.alt = io.KeyAlt;
    input.over_panel = io.WantCaptureMouse;
    input.held = ImGui::IsAnyItemActive();
    input.busy = input.held || ImGui::IsPopupOpen(nullptr, ImGuiPopupFlags_AnyPopup);
    return input;
}

bool widget_key_pressed(int key) { return ui_key_pressed(key); }
bool widget_key_held(int key) { return ui_key_held(key); }
float widget_font_size(void) { return ImGui::GetFontSize(); }

bool widget_begin_menu_bar(void) { return ImGui::BeginMainMenuBar(); }
void widget_end_menu_bar(void) { ImGui::EndMainMenuBar(); }
float widget_menu_bar_height(void) { return ImGui::GetFrameHeight(); }

bool widget_begin_menu(const char *label, bool enabled) { return ImGui::BeginMenu(label, enabled); }

void widget_end_menu(void) {
    close_on_escape();
    ImGui::EndMenu();
}

bool widget_menu_item(const char *label, const char *shortcut, const char *help, bool ticked, bool enabled) {
    bool chosen = ImGui::MenuItem(label, shortcut, ticked, enabled);
    show_help(help);
    return chosen;
}

bool widget_begin_context_menu(bool opens) {
    if (opens) ImGui::OpenPopup("context");
    return ImGui::BeginPopup("context", ImGuiWindowFlags_NoMove);
}

void widget_end_context_menu(void) {
    close_on_escape();
    ImGui::EndPopup();
}

void widget_begin_panel(const char *id, float x, float y, float width, float height) {
    ImGui::SetNextWindowPos(ImVec2(x, y));
    ImGui::SetNextWindowSize(ImVec2(width, height));
    ImGui::SetNextWindowBgAlpha(1);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::Begin(id, nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoBringToFrontOnFocus |
                     ImGuiWindowFlags_NoFocusOnAppearing);
    ImGui::PopStyleVar();
    ImGui::PushStyleVar(ImGuiStyleVar_IndentSpacing, 0.8f * ImGui::GetFontSize());
}

void widget_end_panel(void) {
    ImGui::PopStyleVar();
    ImGui::End();
}

void widget_begin_scroll(const char *id, float height) { ImGui::BeginChild(id, ImVec2(0, height), height > 0); }
void widget_end_scroll(void) { ImGui::EndChild(); }

void widget_begin_dialog(const char *title) {
    if (!ImGui::IsPopupOpen(title)) ImGui::OpenPopup(title);
    ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos(ImVec2(screen.x / 2, screen.y / 2), ImGuiCond_Always, ImVec2(0.5f, 0.5f));
    ImGui::SetNextWindowSize(ImVec2(30 * ImGui::GetFontSize(), 0));
    ImGui::GetStyle().Colors[ImGuiCol_ModalWindowDimBg] = ImVec4(0, 0, 0, 0.4f); // Read when the frame ends.
    ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoResize);
}

void widget_end_dialog(bool closing) {
    if (closing) ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
}

bool widget_begin_group(const char *title, bool starts_open) {
    ImGui::PushStyleColor(ImGuiCol_Header, IM_COL32(255, 255, 255, 18));
    const bool open = ImGui::CollapsingHeader(title, starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0);
    ImGui::PopStyleColor();
    if (open) ImGui::PushID(title);
    return open;
}

void widget_end_group(void) { ImGui::PopID(); }

void widget_push_id(const char *id) { ImGui::PushID(id); }
void widget_pop_id(void) { ImGui::PopID(); }
void widget_same_line(void) { ImGui::SameLine(); }
void widget_separator(void) { ImGui::Separator(); }

void widget_text(const char *text, bool faint) {
    push_tone(faint);
    ImGui::TextWrapped("%s", text);
    ImGui::PopStyleColor();
}

void widget_alarm(const char *text) {
    ImGui::PushStyleColor(ImGuiCol_Text, IM_COL32(255, 140, 128, 255));
    ImGui::TextWrapped("%s", text);
    ImGui::PopStyleColor();
}

bool widget_button(const char *label, bool enabled) {
    ImGui::BeginDisabled(!enabled);
    bool pressed = ImGui::Button(label);
    ImGui::EndDisabled();
    return pressed;
}

void widget_segments(const char *const *labels, int count, int *chosen) {
    float width = (ImGui::GetContentRegionAvail().x - 2 * float(count - 1)) / float(count);
    for (int i = 0; i < count; i++) {
        if (i > 0) ImGui::SameLine(0, 2);
        ImGui::PushStyleColor(ImGuiCol_Button,
                              i == *chosen ? ImGui::GetColorU32(ImGuiCol_ButtonActive) : IM_COL32(255, 255, 255, 22));
        if (ImGui::Button(labels[i], ImVec2(width, 0))) *chosen = i;
        ImGui::PopStyleColor();
    }
    ImGui::Spacing();
}

bool widget_selectable(const char *label) { return ImGui::Selectable(label, false); }

// ImGui would cut a label off at "##", so the name is drawn apart.
int widget_list_entry(const char *name, bool selected) {
    ImGui::PushID(name);
    const bool clicked = ImGui::Selectable("", selected, ImGuiSelectableFlags_AllowDoubleClick);
    ImGui::SameLine(0, 0);
    ImGui::TextUnformatted(name);
    ImGui::PopID();
    return !clicked ? 0 : ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left) ? 2 : 1;
}

bool widget_switch(const char *label, bool *value) { return ImGui::Checkbox(label, value); }

bool widget_name_box(char *text, size_t size, const char *hint, bool take_focus) {
    if (take_focus) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-1);
    return ImGui::InputTextWithHint("##name", hint, text, size,
                                    ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
}

void widget_tooltip(const char *text) { ImGui::SetTooltip("%s", text); }

bool widget_begin_node(const widget_node *node, widget_touch *touch) {
    ImGuiTreeNodeFlags flags = ImGuiTreeNodeFlags_OpenOnArrow | ImGuiTreeNodeFlags_SpanFullWidth;
    if (node->selected) flags |= ImGuiTreeNodeFlags_Selected;
    if (!node->has_children) flags |= ImGuiTreeNodeFlags_Leaf;
    if (node->opens) ImGui::SetNextItemOpen(true);
    const ImVec2 corner = ImGui::GetCursorScreenPos(), pointer = ImGui::GetIO().MousePos;
    const float label_start = corner.x + ImGui::GetTreeNodeToLabelSpacing();
    ImVec4 tone = node->in_part ? PART_TONE : ImGui::GetStyleColorVec4(ImGuiCol_Text);
    tone.w = node->faint ? 0.45f : 1;
    // Lines touch, so that a drop never falls between two.
    const ImVec2 padding(ImGui::GetStyle().FramePadding.x, ImGui::GetStyle().ItemSpacing.y / 2);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, padding);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, ImVec2(ImGui::GetStyle().ItemSpacing.x, 0));
    ImGui::PushStyleColor(ImGuiCol_Text, tone);
    bool open = ImGui::TreeNodeEx(node->key, flags | ImGuiTreeNodeFlags_FramePadding, "%s", node->label);
    ImGui::PopStyleColor();
    ImGui::PopStyleVar(2);
    const bool folds = node->has_children && pointer.x >= corner.x && pointer.x < label_start;
    *touch = {ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem) && !folds,
              (pointer.y - ImGui::GetItemRectMin().y) / ImGui::GetItemRectSize().y};
    if (node->scrolls && !ImGui::IsItemVisible()) ImGui::SetScrollHereY();
    const ImVec2 note(label_start + ImGui::CalcTextSize(node->label).x + ImGui::GetFontSize() / 2,
                      corner.y + padding.y);
    if (ImGui::IsItemVisible()) ImGui::GetWindowDrawList()->AddText(note, IM_COL32(210, 228, 245, 150), node->note);
    return open;
}

void widget_mark_line(float from, float to) {
    const ImVec2 corner = ImGui::GetItemRectMin(), size = ImGui::GetItemRectSize();
    ImGui::GetWindowDrawList()->AddRect(ImVec2(corner.x + 1, corner.y + from * size.y - 1),
                                        ImVec2(corner.x + size.x - 1, corner.y + to * size.y + 1),
                                        ImGui::GetColorU32(ImGuiCol_DragDropTarget), 0, 0, 2);
}

bool widget_empty_space(void) {
    const ImVec2 room = ImGui::GetContentRegionAvail();
    ImGui::Dummy(ImVec2(room.x, std::max(room.y, ImGui::GetFrameHeight())));
    return ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem);
}

void widget_end_node(void) { ImGui::TreePop(); }

void widget_begin_row(const char *label, const char *help, bool faint) {
    begin_label(label, faint);
    ImGui::TextUnformatted(label);
    end_label(help);
}

bool widget_begin_folding_row(const char *label, const char *help, bool faint, bool starts_open) {
    begin_label(label, faint);
    bool open = ImGui::TreeNodeEx(
        "fold", ImGuiTreeNodeFlags_NoTreePushOnOpen | (starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0), "%s", label);
    end_label(help);
    return open;
}

void widget_begin_fold(const char *label) { ImGui::TreePush(label); }

bool widget_end_row(bool can_reset) {
    ImGui::PopItemWidth();
    ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - reset_width() + 2);
    ImGui::PushStyleColor(ImGuiCol_Button, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, ImVec2(0, ImGui::GetStyle().FramePadding.y));
    push_tone(true);
    bool reset = can_reset && ImGui::Button("\u00d7", ImVec2(ImGui::GetFontSize(), 0));
    ImGui::PopStyleColor(2);
    ImGui::PopStyleVar();
    if (can_reset)
        show_help("Remove it from the file");
    else
        ImGui::Dummy(ImVec2(1, ImGui::GetFrameHeight()));
    ImGui::PopID();
    return reset;
}

bool widget_browse_button(void) {
    const bool pressed = ImGui::Button("...");
    show_help("Pick a file");
    ImGui::SameLine(0, ImGui::GetStyle().ItemInnerSpacing.x);
    return pressed;
}

bool widget_checkbox(bool *value) { return ImGui::Checkbox("##value", value); }

bool widget_numbers(float *numbers, int count, const widget_range *range) {
    return ImGui::DragScalarN("##value", ImGuiDataType_Float, numbers, count, range->step, &range->min, &range->max,
                              range->format, ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat);
}

bool widget_integer(int *number, int min, int max) {
    return ImGui::DragInt("##value", number, 0.2f + float(*number < 0 ? 0 : *number) / 200, min, max, "%d",
                          ImGuiSliderFlags_AlwaysClamp);
}

bool widget_swatch(float srgb[3]) {
    bool changed = ImGui::ColorEdit3("##swatch", srgb, ImGuiColorEditFlags_NoInputs | ImGuiColorEditFlags_NoTooltip);
    ImGui::SameLine(0, ImGui::GetStyle().ItemInnerSpacing.x);
    return changed;
}

bool widget_begin_choice(const char *current) {
    return ImGui::BeginCombo("##value", current, ImGuiComboFlags_HeightLarge);
}

void widget_end_choice(void) { ImGui::EndCombo(); }

bool widget_text_box(const char *current, const char *hint, char draft[WIDGET_TEXT_SIZE]) {
    char text[WIDGET_TEXT_SIZE];
    bool fits = size_t(snprintf(text, sizeof text, "%s", current)) < sizeof text;
    if (ImGui::InputTextWithHint("##value", hint, text, sizeof text, fits ? 0 : ImGuiInputTextFlags_ReadOnly))
        memcpy(draft, text, sizeof text);
    return ImGui::IsItemDeactivatedAfterEdit() && strcmp(draft, current) != 0;
}

void widget_begin_drawing(float left, float top, float right, float bottom) {
    ImGui::GetBackgroundDrawList()->PushClipRect(ImVec2(left, top), ImVec2(right, bottom));
}

void widget_end_drawing(void) { ImGui::GetBackgroundDrawList()->PopClipRect(); }

void widget_draw_line(const float *points, int count, uint32_t color, float thickness) {
    ImGui::GetBackgroundDrawList()->AddPolyline(path_of(points, count).data(), count, packed(color), 0, thickness);
}

void widget_draw_shape(const float *points, int count, uint32_t color) {
    ImGui::GetBackgroundDrawList()->AddConvexPolyFilled(path_of(points, count).data(), count, packed(color));
}

void widget_draw_disc(float x, float y, float radius, uint32_t color) {
    ImGui::GetBackgroundDrawList()->AddCircleFilled(ImVec2(x, y), radius, packed(color));
}
