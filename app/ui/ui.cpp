#include "ui/ui.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <unistd.h>
#include <utility>
#include <vector>

namespace {

struct drawing {
    std::vector<dio_overlay_vertex> vertices, last_vertices;
    std::vector<dio_overlay> overlays;
};

struct keyboard {
    bool held[GLFW_KEY_LAST + 1] = {};
    bool held_alone[GLFW_KEY_LAST + 1] = {}; ///< See ui_key_held.
    int pressed = 0;                         ///< In this frame.
};

const ImVec4 ACCENT(1.0f, 0.78f, 0.38f, 1);

const char *const FONT_FILES[] = {"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
                                  "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
                                  "/usr/share/fonts/TTF/DejaVuSans.ttf",
                                  "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
                                  "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
                                  "/System/Library/Fonts/Supplemental/Arial.ttf",
                                  "C:/Windows/Fonts/segoeui.ttf"};

// The keys that ImGui's own widgets use. The keypad's Enter is spelt differently in each version.
const std::pair<int, ImGuiKey> NAMED_KEYS[] = {{GLFW_KEY_TAB, ImGuiKey_Tab},
                                               {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
                                               {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
                                               {GLFW_KEY_UP, ImGuiKey_UpArrow},
                                               {GLFW_KEY_DOWN, ImGuiKey_DownArrow},
                                               {GLFW_KEY_PAGE_UP, ImGuiKey_PageUp},
                                               {GLFW_KEY_PAGE_DOWN, ImGuiKey_PageDown},
                                               {GLFW_KEY_HOME, ImGuiKey_Home},
                                               {GLFW_KEY_END, ImGuiKey_End},
                                               {GLFW_KEY_INSERT, ImGuiKey_Insert},
                                               {GLFW_KEY_DELETE, ImGuiKey_Delete},
                                               {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
                                               {GLFW_KEY_SPACE, ImGuiKey_Space},
                                               {GLFW_KEY_ENTER, ImGuiKey_Enter},
                                               {GLFW_KEY_ESCAPE, ImGuiKey_Escape},
                                               {GLFW_KEY_A, ImGuiKey_A},
                                               {GLFW_KEY_C, ImGuiKey_C},
                                               {GLFW_KEY_V, ImGuiKey_V},
                                               {GLFW_KEY_X, ImGuiKey_X},
                                               {GLFW_KEY_Y, ImGuiKey_Y},
                                               {GLFW_KEY_Z, ImGuiKey_Z}};

struct modifiers {
    bool control, shift, alt, super;
};

// ImGui 1.86, which Debian 12 has, reads its input from fields. Later versions take it as events.
#if IMGUI_VERSION_NUM < 18900

void prepare_input(ImGuiIO &io) {
    for (auto [code, name] : NAMED_KEYS) io.KeyMap[name] = code;
    io.KeyMap[ImGuiKey_KeyPadEnter] = GLFW_KEY_KP_ENTER;
}

void send_pointer(ImGuiIO &io, float x, float y) { io.MousePos = ImVec2(x, y); }
void send_button(ImGuiIO &io, int button, bool down) { io.MouseDown[button] = down; }
void send_wheel(ImGuiIO &io, float x, float y) { io.MouseWheelH = x, io.MouseWheel = y; }

void send_key(ImGuiIO &io, int key, bool down, modifiers held) {
    io.KeysDown[key] = down;
    io.KeyCtrl = held.control, io.KeyShift = held.shift, io.KeyAlt = held.alt, io.KeySuper = held.super;
}

#else

// Each event has a frame of its own already, so ImGui must hold none back for a later one.
void prepare_input(ImGuiIO &io) { io.ConfigInputTrickleEventQueue = false; }

void send_pointer(ImGuiIO &io, float x, float y) { io.AddMousePosEvent(x, y); }
void send_button(ImGuiIO &io, int button, bool down) { io.AddMouseButtonEvent(button, down); }
void send_wheel(ImGuiIO &io, float x, float y) { io.AddMouseWheelEvent(x, y); }

void send_key(ImGuiIO &io, int key, bool down, modifiers held) {
    io.AddKeyEvent(ImGuiMod_Ctrl, held.control);
    io.AddKeyEvent(ImGuiMod_Shift, held.shift);
    io.AddKeyEvent(ImGuiMod_Alt, held.alt);
    io.AddKeyEvent(ImGuiMod_Super, held.super);
    for (auto [code, name] : NAMED_KEYS)
        if (code == key) io.AddKeyEvent(name, down);
    if (key == GLFW_KEY_KP_ENTER) io.AddKeyEvent(ImGuiKey_KeypadEnter, down);
}

#endif

keyboard &current_keyboard() { return *static_cast<keyboard *>(ImGui::GetIO().BackendPlatformUserData); }

void take_key(int key, bool down) {
    keyboard &keys = current_keyboard();
    keys.held[key] = down;
    if (down) keys.pressed = key;
    send_key(ImGui::GetIO(), key, down,
             {keys.held[GLFW_KEY_LEFT_CONTROL] || keys.held[GLFW_KEY_RIGHT_CONTROL],
              keys.held[GLFW_KEY_LEFT_SHIFT] || keys.held[GLFW_KEY_RIGHT_SHIFT],
              keys.held[GLFW_KEY_LEFT_ALT] || keys.held[GLFW_KEY_RIGHT_ALT],
              keys.held[GLFW_KEY_LEFT_SUPER] || keys.held[GLFW_KEY_RIGHT_SUPER]});
}

void add_font(ImFontAtlas &fonts, float scale) {
    // Latin, Greek and Cyrillic, for the names of files and objects.
    static const ImWchar ranges[] = {0x20, 0x17f, 0x370, 0x45f, 0x2010, 0x2027, 0};
    ImFontConfig config;
    config.OversampleH = 2;
    for (const char *file : FONT_FILES)
        if (access(file, R_OK) == 0 && fonts.AddFontFromFileTTF(file, std::round(16 * scale), &config, ranges)) return;
    config.OversampleH = 1;
    config.PixelSnapH = true;
    config.SizePixels = 13 * std::round(scale); // It is drawn on a grid of 13 pixels.
    fonts.AddFontDefault(&config);
}

ImGuiStyle make_style(float scale) {
    ImGuiStyle style;
    style.WindowRounding = style.PopupRounding = 6;
    style.FrameRounding = style.GrabRounding = 3;
    style.WindowPadding = ImVec2(12, 10);
    style.WindowBorderSize = 0;
    style.WindowMinSize = ImVec2(16, 16);
    style.Colors[ImGuiCol_WindowBg] = ImVec4(0.08f, 0.09f, 0.1f, 0.94f);
    style.Colors[ImGuiCol_TextDisabled] = ImVec4(0.66f, 0.68f, 0.7f, 1);
    style.ScaleAllSizes(scale);
    return style;
}

void append_command(drawing &made, const ImDrawList &list, const ImDrawCmd &command) {
    const ImVec4 &clip = command.ClipRect;
    made.overlays.push_back({made.vertices.data() + made.vertices.size(), command.ElemCount, int(clip.x), int(clip.y),
                             int(clip.z), int(clip.w)});
    for (unsigned i = 0; i < command.ElemCount; i++) {
        const ImDrawVert &given = list.VtxBuffer.Data[command.VtxOffset + list.IdxBuffer.Data[command.IdxOffset + i]];
        dio_overlay_vertex vertex = {given.pos.x, given.pos.y, given.uv.x, given.uv.y, {}};
        for (int channel = 0; channel < 4; channel++) vertex.color[channel] = uint8_t(given.col >> 8 * channel);
        made.vertices.push_back(vertex);
    }
}

} // namespace

void ui_create(void) {
    ImGui::CreateContext();
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    io.BackendRendererUserData = new drawing;
    io.BackendPlatformUserData = new keyboard;
    io.GetClipboardTextFn = [](void *) { return glfwGetClipboardString(nullptr); };
    io.SetClipboardTextFn = [](void *, const char *text) { glfwSetClipboardString(nullptr, text); };
    prepare_input(io);
}

void ui_destroy(void) {
    delete static_cast<drawing *>(std::exchange(ImGui::GetIO().BackendRendererUserData, nullptr));
    delete static_cast<keyboard *>(std::exchange(ImGui::GetIO().BackendPlatformUserData, nullptr));
    ImGui::DestroyContext();
}

bool ui_set_scale(float scale, dio_renderer *renderer, dio_error *error) {
    ImGui::GetStyle() = make_style(scale);
    ImFontAtlas &fonts = *ImGui::GetIO().Fonts;
    fonts.Clear();
    add_font(fonts, scale);
    unsigned char *pixels = nullptr;
    int width = 0, height = 0;
    fonts.GetTexDataAsRGBA32(&pixels, &width, &height);
    return dio_renderer_set_atlas(renderer, pixels, width, height, error);
}

void ui_take_event(const event *happened) {
    ImGuiIO &io = ImGui::GetIO();
    if (happened->kind == EVENT_POINTER) send_pointer(io, happened->x, happened->y);
    if (happened->kind == EVENT_BUTTON && happened->code < ImGuiMouseButton_COUNT)
        send_button(io, happened->code, happened->down);
    if (happened->kind == EVENT_WHEEL) send_wheel(io, happened->x, happened->y);
    if (happened->kind == EVENT_TEXT) io.AddInputCharacter(unsigned(happened->code));
    if (happened->kind != EVENT_KEY) return;
    current_keyboard().held_alone[happened->code] = happened->down && !io.KeyCtrl && !io.KeySuper && !io.WantTextInput;
    if (happened->shortcut) take_key(happened->shortcut, happened->down);
}

bool ui_key_held(int key) { return current_keyboard().held_alone[key]; }
bool ui_key_pressed(int key) { return current_keyboard().pressed == key; }

void ui_begin_frame(int width, int height, double elapsed_seconds) {
    ImGuiIO &io = ImGui::GetIO();
    io.DisplaySize = ImVec2(float(width), float(height));
    // Less than the delay before a key repeats, or one slow frame would turn a tap into several.
    io.DeltaTime = std::clamp(float(elapsed_seconds), 1e-5f, 0.1f);
    ImGui::NewFrame();
}

void ui_end_frame(void) {
    ImGui::Render();
    current_keyboard().pressed = 0;
}

const dio_overlay *ui_overlays(size_t *count, bool *changed) {
    drawing &made = *static_cast<drawing *>(ImGui::GetIO().BackendRendererUserData);
    const ImDrawData &data = *ImGui::GetDrawData();
    made.overlays.clear();
    made.vertices.swap(made.last_vertices);
    made.vertices.clear();
    made.vertices.reserve(size_t(data.TotalIdxCount)); // The overlays point into it.
    for (int i = 0; i < data.CmdListsCount; i++)
        for (const ImDrawCmd &command : data.CmdLists[i]->CmdBuffer) append_command(made, *data.CmdLists[i], command);
    auto same = [](const dio_overlay_vertex &a, const dio_overlay_vertex &b) {
        return a.x == b.x && a.y == b.y && a.u == b.u && a.v == b.v && std::equal(a.color, a.color + 4, b.color);
    };
    *changed = !std::equal(made.vertices.begin(), made.vertices.end(), made.last_vertices.begin(),
                           made.last_vertices.end(), same);
    *count = made.overlays.size();
    return made.overlays.data();
}

bool ui_wants_pointer(void) { return ImGui::GetIO().WantCaptureMouse; }
bool ui_wants_keys(void) { return ImGui::GetIO().WantCaptureKeyboard; }

void ui_begin_card(const char *id, float x, float y) {
    ImVec2 screen = ImGui::GetIO().DisplaySize;
    float margin = ImGui::GetFontSize();
    ImGui::SetNextWindowPos(ImVec2(margin + x * (screen.x - 2 * margin), margin + y * (screen.y - 2 * margin)),
                            ImGuiCond_Always, ImVec2(x, y));
    ImGui::SetNextWindowBgAlpha(0.85f);
    // A tooltip stays above the editor's panels.
    ImGui::Begin(id, nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_AlwaysAutoResize |
                     ImGuiWindowFlags_NoFocusOnAppearing | ImGuiWindowFlags_Tooltip);
    ImGui::PushTextWrapPos(std::max(std::min(46 * margin, screen.x - 3 * margin), margin));
}

void ui_end_card(void) {
    ImGui::PopTextWrapPos();
    ImGui::End();
}

void ui_card_text(ui_tone tone, const char *text) {
    const ImVec4 colors[] = {ImGui::GetStyleColorVec4(ImGuiCol_Text), ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled),
                             ACCENT, ImVec4(1, 0.55f, 0.5f, 1)};
    ImGui::PushStyleColor(ImGuiCol_Text, colors[tone]);
    ImGui::TextUnformatted(text);
    ImGui::PopStyleColor();
}

void ui_card_key(const char *key, const char *meaning) {
    ui_card_text(UI_PLAIN, key);
    ImGui::SameLine(12 * ImGui::GetFontSize());
    ui_card_text(UI_FAINT, meaning);
}

void ui_card_progress_bar(float fraction) {
    ImVec2 at = ImGui::GetCursorScreenPos();
    ImVec2 size(std::max(18 * ImGui::GetFontSize(), ImGui::GetItemRectSize().x), ImGui::GetFontSize() / 3);
    ImGui::Dummy(size);
    ImDrawList &list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(at, ImVec2(at.x + size.x, at.y + size.y), IM_COL32(255, 255, 255, 40), size.y);
    list.AddRectFilled(at, ImVec2(at.x + std::max(fraction * size.x, size.y), at.y + size.y), ImColor(ACCENT), size.y);
}
