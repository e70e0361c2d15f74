//! The theme, applied to egui.

use std::sync::Arc;

use eframe::egui::style::{HandleShape, WidgetVisuals};
use eframe::egui::{
    self, Color32, CornerRadius, FontData, FontFamily, FontId, RichText, Shadow, Stroke, TextStyle, Theme, vec2,
};

use crate::chart::theme::{BOLD_FONT, Colour, DARK, LIGHT, Palette, REGULAR_FONT, size};

/// The height of a button or a field.
pub const CONTROL_HEIGHT: f32 = 24.0;

pub fn install(window: &egui::Context) {
    let mut fonts = egui::FontDefinitions::empty();
    fonts.font_data.insert("regular".into(), Arc::new(FontData::from_static(REGULAR_FONT)));
    fonts.font_data.insert("bold".into(), Arc::new(FontData::from_static(BOLD_FONT)));
    for (family, font) in
        [(FontFamily::Proportional, "regular"), (FontFamily::Monospace, "regular"), (bold_family(), "bold")]
    {
        fonts.families.insert(family, vec![font.into()]);
    }
    window.set_fonts(fonts);
    window.style_mut_of(Theme::Light, |style| apply(&LIGHT, style));
    window.style_mut_of(Theme::Dark, |style| apply(&DARK, style));
    window.options_mut(|options| options.fallback_theme = Theme::Light);
}

pub fn palette(ui: &egui::Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub fn colour(colour: Colour) -> Color32 {
    let [red, green, blue] = colour.rgb;
    Color32::from_rgb(red, green, blue).gamma_multiply(colour.opacity)
}

pub fn font(size: f32, bold: bool) -> FontId {
    FontId::new(size, if bold { bold_family() } else { FontFamily::Proportional })
}

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).family(bold_family())
}

/// Small, quiet text.
pub fn aside(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

/// A flat area of one colour.
pub fn surface(fill: Colour) -> egui::Frame {
    egui::Frame::new().fill(colour(fill)).inner_margin(size::PADDING)
}

/// A rounded box with a fine border.
pub fn card(fill: Colour, border: Colour) -> egui::Frame {
    surface(fill).stroke(Stroke::new(1.0, colour(border))).corner_radius(size::GAP)
}

fn bold_family() -> FontFamily {
    FontFamily::Name("bold".into())
}

fn apply(palette: &Palette, style: &mut egui::Style) {
    style.text_styles = [
        (TextStyle::Small, font(size::SMALL_TEXT, false)),
        (TextStyle::Body, font(size::TEXT, false)),
        (TextStyle::Button, font(size::TEXT, false)),
        (TextStyle::Monospace, font(size::TEXT, false)),
        (TextStyle::Heading, font(size::LARGE_TEXT, true)),
    ]
    .into();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;
    style.animation_time = 0.1;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(size::GAP, size::GAP);
    spacing.button_padding = vec2(size::GAP, 3.0);
    spacing.interact_size = vec2(CONTROL_HEIGHT, CONTROL_HEIGHT);
    spacing.window_margin = size::PADDING.into();
    spacing.menu_margin = size::GAP.into();
    spacing.slider_rail_height = 4.0;
    spacing.tooltip_width = 340.0;
    spacing.combo_height = 380.0;
    spacing.icon_width = 15.0;
    spacing.icon_spacing = 6.0;
    spacing.extra_text_line_spacing = 2.0;
    spacing.scroll.dormant_handle_opacity = 0.35;
    spacing.scroll.active_handle_opacity = 0.45;
    spacing.scroll.interact_handle_opacity = 0.6;
    spacing.scroll.floating_width = 4.0;
    spacing.scroll.bar_width = size::GAP;

    apply_colours(palette, &mut style.visuals);
}

fn apply_colours(palette: &Palette, visuals: &mut egui::Visuals) {
    let corners = CornerRadius::from(size::CORNER);
    let widget = |fill: Colour, border: Option<Colour>| WidgetVisuals {
        bg_fill: colour(fill),
        weak_bg_fill: colour(fill),
        bg_stroke: Stroke::new(1.0, colour(border.unwrap_or(fill))),
        corner_radius: corners,
        fg_stroke: Stroke::new(1.3, colour(palette.text)),
        expansion: 0.0,
    };
    visuals.widgets.noninteractive = widget(palette.panel, Some(palette.border));
    visuals.widgets.inactive = widget(palette.control, None);
    visuals.widgets.hovered = widget(palette.control.towards(palette.text, 0.08), None);
    // egui draws the widget that has the keyboard as active, so this border is the focus ring.
    visuals.widgets.active = widget(palette.highlight, Some(palette.accent));
    visuals.widgets.open = widget(palette.highlight, None);
    visuals.selection.bg_fill = colour(palette.highlight);
    visuals.selection.stroke = Stroke::new(1.0, colour(palette.accent));
    visuals.weak_text_color = Some(colour(palette.weak_text));
    visuals.hyperlink_color = colour(palette.accent);
    visuals.error_fg_color = colour(palette.alert);
    visuals.panel_fill = colour(palette.panel);
    visuals.faint_bg_color = colour(palette.panel);
    visuals.code_bg_color = colour(palette.panel);
    visuals.extreme_bg_color = colour(palette.canvas);
    visuals.window_fill = colour(palette.canvas);
    visuals.window_stroke = Stroke::new(1.0, colour(palette.border));
    visuals.window_corner_radius = size::GAP.into();
    visuals.menu_corner_radius = size::GAP.into();
    visuals.window_highlight_topmost = false;
    visuals.popup_shadow = Shadow { offset: [0, 3], blur: 12, spread: 0, color: Color32::from_black_alpha(36) };
    visuals.window_shadow = visuals.popup_shadow;
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = HandleShape::Circle;
    visuals.indent_has_left_vline = false;
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
}
