#include "editor/widgets.h"

#include "ui/ui.h"

#include <imgui.h>

#include <cstdio>
#include <cstring>
#include <vector>

namespace {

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
    bool held = ImGui::IsAnyItemActive();
    return {io.MousePos.x,
            io.MousePos.y,
            ImGui::IsMouseClicked(ImGuiMouseButton_Left),
            io.MouseDown[ImGuiMouseButton_Left],
            io.KeyCtrl || io.KeySuper,
            io.KeyShift,
            io.WantCaptureMouse,
            held || ImGui::IsPopupOpen(nullptr, ImGuiPopupFlags_AnyPopup),
            held};
}

bool widget_key_pressed(int key) { return ui_key_pressed(key); }
float widget_font_size(void) { return ImGui::GetFontSize(); }

bool widget_begin_menu_bar(void) { return ImGui::BeginMainMenuBar(); }

float widget_end_menu_bar(void) {
    float height = ImGui::GetWindowHeight();
    ImGui::EndMainMenuBar();
    return height;
}

bool widget_begin_menu(const char *label) { return ImGui::BeginMenu(label); }
void widget_end_menu(void) { ImGui::EndMenu(); }

bool widget_menu_item(const char *label, const char *shortcut, const char *help, bool enabled) {
    bool chosen = ImGui::MenuItem(label, shortcut, false, enabled);
    show_help(help);
    return chosen;
}

void widget_begin_panel(const char *id, float x, float y, float width, float height) {
    ImGui::SetNextWindowPos(ImVec2(x, y));
    ImGui::SetNextWindowSize(ImVec2(width, height));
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

bool widget_name_box(char *text, size_t size, bool take_focus) {
    if (take_focus) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-1);
    return ImGui::InputText("##name", text, size,
                            ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
}

bool widget_begin_node(unsigned id, const widget_node *node, bool *clicked) {
    ImGuiTreeNodeFlags flags = ImGuiTreeNodeFlags_OpenOnArrow | ImGuiTreeNodeFlags_SpanFullWidth;
    if (node->selected) flags |= ImGuiTreeNodeFlags_Selected;
    if (!node->has_children) flags |= ImGuiTreeNodeFlags_Leaf;
    if (node->reveal && !node->selected) ImGui::SetNextItemOpen(true);
    char key[16];
    snprintf(key, sizeof key, "%u", id);
    push_tone(node->faint);
    bool open = ImGui::TreeNodeEx(key, flags, "%s", node->label);
    ImGui::PopStyleColor();
    *clicked = ImGui::IsItemClicked() && !ImGui::IsItemToggledOpen();
    if (node->reveal && node->selected && !ImGui::IsItemVisible()) ImGui::SetScrollHereY();
    ImGui::SameLine();
    ImGui::TextColored(ImVec4(0.5f, 0.56f, 0.62f, 1), "%s", node->note);
    return open;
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

void widget_draw_line(const float *points, int count, uint32_t color, float thickness) {
    ImGui::GetBackgroundDrawList()->AddPolyline(path_of(points, count).data(), count, packed(color), 0, thickness);
}

void widget_draw_shape(const float *points, int count, uint32_t color) {
    ImGui::GetBackgroundDrawList()->AddConvexPolyFilled(path_of(points, count).data(), count, packed(color));
}

void widget_draw_disc(float x, float y, float radius, uint32_t color) {
    ImGui::GetBackgroundDrawList()->AddCircleFilled(ImVec2(x, y), radius, packed(color));
}
