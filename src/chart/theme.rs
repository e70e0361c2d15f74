//! Colours by role, sizes and the typeface, for the window and the exports alike.

use super::Ink;

pub const REGULAR_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
pub const BOLD_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");

/// Sizes in points.
pub mod size {
    pub const GAP: f32 = 8.0;
    pub const PADDING: f32 = 12.0;
    #[cfg(feature = "gui")]
    pub const CORNER: f32 = 5.0;
    pub const SMALL_TEXT: f32 = 11.5;
    pub const TEXT: f32 = 13.0;
    pub const LARGE_TEXT: f32 = 16.5;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour {
    pub rgb: [u8; 3],
    pub opacity: f32,
}

#[derive(Debug, PartialEq)]
pub struct Palette {
    pub dark: bool,
    /// Behind charts and text.
    pub canvas: Colour,
    /// Behind navigation and settings.
    pub panel: Colour,
    /// Buttons and slider rails.
    pub control: Colour,
    pub border: Colour,
    pub grid: Colour,
    pub text: Colour,
    pub weak_text: Colour,
    pub accent: Colour,
    /// Behind whatever is selected.
    pub highlight: Colour,
    pub alert: Colour,
    secondary: Colour,
    tertiary: Colour,
    muted: Colour,
    bear: Colour,
    bull: Colour,
    series: [u32; 10],
}

// The hues follow Okabe and Ito's and Paul Tol's colour-blind-safe sets, shifted in lightness to suit each canvas.
pub const LIGHT: Palette = Palette {
    dark: false,
    canvas: Colour::hex(0xFFFFFF),
    panel: Colour::hex(0xF5F6F8),
    control: Colour::hex(0xE5E8ED),
    border: Colour::hex(0xD8DCE3),
    grid: Colour::hex(0xECEEF2),
    text: Colour::hex(0x1B1F27),
    weak_text: Colour::hex(0x565E6B),
    accent: Colour::hex(0x2458D3),
    highlight: Colour::hex(0xDFE8FC),
    alert: Colour::hex(0xB91C56),
    secondary: Colour::hex(0xCC7A00),
    tertiary: Colour::hex(0x00917A),
    muted: Colour::hex(0x8A92A0),
    bear: Colour::hex(0xD1490B),
    bull: Colour::hex(0x0072B2),
    series: [0x0072B2, 0xD99000, 0x009E73, 0xC4669B, 0x3FA3DC, 0xD55E00, 0x4B3A9E, 0x8A8A24, 0x882255, 0x5C6773],
};

#[cfg(any(feature = "gui", test))]
pub const DARK: Palette = Palette {
    dark: true,
    canvas: Colour::hex(0x111318),
    panel: Colour::hex(0x191C22),
    control: Colour::hex(0x2A2F38),
    border: Colour::hex(0x313640),
    grid: Colour::hex(0x20242C),
    text: Colour::hex(0xE7EAF0),
    weak_text: Colour::hex(0xA2AAB8),
    accent: Colour::hex(0x7AA7FF),
    highlight: Colour::hex(0x22345A),
    alert: Colour::hex(0xFF7DA6),
    secondary: Colour::hex(0xF0B13C),
    tertiary: Colour::hex(0x3CCBAA),
    muted: Colour::hex(0x77808F),
    bear: Colour::hex(0xFF8A4C),
    bull: Colour::hex(0x56B4E9),
    series: [0x4A9BE0, 0xF0B13C, 0x2FC496, 0xE08FBD, 0x9AD8F7, 0xF57C36, 0xA394F5, 0xCFCB52, 0xD9607F, 0xAAB3BF],
};

impl Colour {
    const fn hex(code: u32) -> Self {
        let [_, red, green, blue] = code.to_be_bytes();
        Self { rgb: [red, green, blue], opacity: 1.0 }
    }

    pub fn faded(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }

    /// `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f32) -> Self {
        let mix = |channel: usize| f32::from(self.rgb[channel]) * (1.0 - share) + f32::from(other.rgb[channel]) * share;
        Self { rgb: [0, 1, 2].map(|channel| mix(channel).round() as u8), ..self }
    }

    /// The contrast ratio of WCAG 2, from 1 to 21.
    fn contrast(self, other: Self) -> f32 {
        let luminance = |colour: Self| {
            let linear = colour.rgb.map(|channel| match f32::from(channel) / 255.0 {
                level @ ..=0.04045 => level / 12.92,
                level => ((level + 0.055) / 1.055).powf(2.4),
            });
            0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05
        };
        let ratio = luminance(self) / luminance(other);
        ratio.max(ratio.recip())
    }

    /// Black or white, whichever reads better on this colour. One of them always reaches 4.5:1.
    pub fn legible_text(self) -> Self {
        let (black, white) = (Self::hex(0), Self::hex(0xFFFFFF));
        if self.contrast(black) > self.contrast(white) { black } else { white }
    }

    pub fn css(self) -> String {
        format!("#{:02x}{:02x}{:02x}", self.rgb[0], self.rgb[1], self.rgb[2])
    }
}

impl Palette {
    pub fn ink(&self, ink: Ink) -> Colour {
        match ink {
            Ink::Primary => self.accent,
            Ink::Secondary => self.secondary,
            Ink::Tertiary => self.tertiary,
            Ink::Muted => self.muted,
            Ink::Alert => self.alert,
            Ink::Strong => self.text,
            Ink::Bear => self.bear,
            Ink::Bull => self.bull,
            Ink::Series(id) => {
                // Past the tenth series the hues come round again, in two further shades.
                let hue = Colour::hex(self.series[id.0 % self.series.len()]);
                [hue, hue.towards(self.text, 0.4), hue.towards(self.canvas, 0.35)][id.0 / self.series.len() % 3]
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_has_a_contrast_of_4_5_on_every_background() {
        assert!((Colour::hex(0).contrast(Colour::hex(0xFFFFFF)) - 21.0).abs() < 1e-4);
        for palette in [LIGHT, DARK] {
            for text in [palette.text, palette.weak_text, palette.accent, palette.alert] {
                for background in [palette.canvas, palette.panel, palette.control, palette.highlight] {
                    assert!(text.contrast(background) >= 4.5, "{text:?} on {background:?}");
                }
            }
        }
    }
}
