//! The two things that a picture can be drawn on. Neither needs a font from the system.

use std::convert::Infallible;

use base64::Engine;
use embedded_graphics::mono_font::MonoTextStyle;
use embedded_graphics::mono_font::ascii::FONT_9X15;
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::{DrawTarget, Drawable, OriginDimensions, Pixel, Point, Size};
use embedded_graphics::text::{Alignment, Baseline, Text, TextStyleBuilder};

pub type Colour = [u8; 3];
type Pair = (usize, usize);

const INK: Colour = [0x22; 3];

pub enum Anchor {
    Start,
    Middle,
    End,
}

pub trait Canvas {
    /// Stretches cells, `columns` in each row, over a rectangle.
    fn image(&mut self, corner: Pair, size: Pair, cells: &[Colour], columns: usize);
    fn tick(&mut self, corner: Pair, size: Pair);
    /// Text that is centred vertically.
    fn text(&mut self, at: Pair, anchor: Anchor, text: &str);
}

fn png(cells: &[Colour], columns: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, columns as u32, (cells.len() / columns) as u32);
    encoder.set_color(png::ColorType::Rgb);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(cells.as_flattened()));
    written.expect("a picture is not empty, and memory takes any bytes");
    bytes
}

pub struct Bitmap {
    size: Pair,
    pixels: Vec<Colour>,
}

impl Bitmap {
    pub fn new(size: Pair) -> colorfull::Result<Self> {
        Ok(Self { size, pixels: colorfull::Matrix::filled(size.1, size.0, [0xff; 3])?.into_entries() })
    }

    pub fn finish(self) -> Vec<u8> {
        png(&self.pixels, self.size.0)
    }
}

impl Canvas for Bitmap {
    fn image(&mut self, (left, top): Pair, (width, height): Pair, cells: &[Colour], columns: usize) {
        let rows = cells.len() / columns;
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            self.pixels[(top + y) * self.size.0 + left + x] =
                cells[y * rows / height * columns + x * columns / width];
        }
    }

    fn tick(&mut self, corner: Pair, size: Pair) {
        self.image(corner, size, &[INK], 1);
    }

    fn text(&mut self, (x, y): Pair, anchor: Anchor, text: &str) {
        let alignment = match anchor {
            Anchor::Start => Alignment::Left,
            Anchor::Middle => Alignment::Center,
            Anchor::End => Alignment::Right,
        };
        let layout = TextStyleBuilder::new().alignment(alignment).baseline(Baseline::Middle).build();
        let font = MonoTextStyle::new(&FONT_9X15, BinaryColor::On);
        let Ok(_) = Text::with_text_style(text, Point::new(x as i32, y as i32), font, layout).draw(self);
    }
}

impl OriginDimensions for Bitmap {
    fn size(&self) -> Size {
        Size::new(self.size.0 as u32, self.size.1 as u32)
    }
}

impl DrawTarget for Bitmap {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<BinaryColor>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        for Pixel(Point { x, y }, _) in pixels {
            if (0..self.size.0 as i32).contains(&x) && (0..self.size.1 as i32).contains(&y) {
                self.pixels[y as usize * self.size.0 + x as usize] = INK;
            }
        }
        Ok(())
    }
}

pub struct Svg(String);

impl Svg {
    pub fn new((width, height): Pair) -> Self {
        Self(format!(
            "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' width='{width}' \
             height='{height}' viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='15' fill='#222'>\n\
             <rect width='100%' height='100%' fill='white'/>\n"
        ))
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

impl Canvas for Svg {
    fn image(&mut self, (x, y): Pair, (width, height): Pair, cells: &[Colour], columns: usize) {
        let data = base64::engine::general_purpose::STANDARD.encode(png(cells, columns));
        self.0 += &format!(
            "<image x='{x}' y='{y}' width='{width}' height='{height}' preserveAspectRatio='none' \
             image-rendering='optimizeSpeed' style='image-rendering:pixelated' xlink:href='data:image/png;base64,{data}'/>\n"
        );
    }

    fn tick(&mut self, (x, y): Pair, (width, height): Pair) {
        self.0 += &format!("<rect x='{x}' y='{y}' width='{width}' height='{height}'/>\n");
    }

    fn text(&mut self, (x, y): Pair, anchor: Anchor, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let text = text.replace('<', "&lt;").replace('>', "&gt;");
        self.0 += &format!("<text x='{x}' y='{}' text-anchor='{anchor}'>{text}</text>\n", y + 5);
    }
}
