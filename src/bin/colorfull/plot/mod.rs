//! A matrix as a heat map.

mod canvas;

use std::ops::Range;
use std::path::Path;

use canvas::{Anchor, Bitmap, Canvas, Colour, Svg};
use colorfull::Matrix;
use colorfull::text::OutputFile;

use crate::{Outcome, usage};

/// The longer side of the map, in pixels.
const SIDE: usize = 800;
/// How many powers of ten below the largest entry still get a colour.
const DECADES: i32 = 3;
const LEFT: usize = 100;
const TOP: usize = 50;

/// The matrix, with as many entries merged into a cell as it takes to fit.
pub struct HeatMap {
    rows: Range<usize>,
    columns: usize,
    width: usize,
    height: usize,
    /// The entry of the largest size in each cell, so that no thin feature is averaged away.
    cells: Vec<f64>,
    added: usize,
}

impl HeatMap {
    pub fn new(rows: Range<usize>, columns: usize) -> Outcome<Self> {
        let (width, height) = (columns.min(SIDE), rows.len().min(SIDE));
        let cells = Matrix::filled(height, width, 0.0)?.into_entries();
        Ok(Self { rows, columns, width, height, cells, added: 0 })
    }

    pub fn add_row(&mut self, row: &[f64]) {
        let cells = &mut self.cells[self.added * self.height / self.rows.len() * self.width..];
        for (column, &entry) in row.iter().enumerate() {
            let cell = &mut cells[column * self.width / self.columns];
            if entry.abs() > cell.abs() {
                *cell = entry;
            }
        }
        self.added += 1;
    }

    /// The map's size in pixels: whole pixels for each cell.
    fn pixels(&self) -> (usize, usize) {
        let scale = SIDE / self.width;
        (self.width * scale, self.height * scale.max(300_usize.div_ceil(self.height)))
    }

    fn paint(&self, canvas: &mut impl Canvas, title: &str) {
        let (width, height) = self.pixels();
        let largest = self.cells.iter().fold(0.0, |largest: f64, cell| largest.max(cell.abs()));
        let top_decade = if largest > 0.0 { largest.log10() } else { 0.0 };
        // From −1 to 1, logarithmic on both sides of zero.
        let shade = |entry: f64| match entry {
            0.0 => 0.0,
            _ => (1.0 + (entry.abs().log10() - top_decade) / f64::from(DECADES)).max(0.0).copysign(entry),
        };
        let cells: Vec<_> = self.cells.iter().map(|&cell| colour(shade(cell))).collect();
        canvas.image((LEFT, TOP), (width, height), &cells, self.width);
        canvas.text((LEFT + width / 2, TOP / 2), Anchor::Middle, title);
        canvas.text((LEFT + width / 2, TOP + height + 44), Anchor::Middle, "column b");
        canvas.text((LEFT - 10, TOP - 14), Anchor::End, "row a");
        for (index, at) in ticks(0..self.columns, width) {
            canvas.tick((LEFT + at, TOP + height), (1, 5));
            canvas.text((LEFT + at, TOP + height + 18), Anchor::Middle, &index.to_string());
        }
        for (index, at) in ticks(self.rows.clone(), height) {
            canvas.tick((LEFT - 5, TOP + at), (5, 1));
            canvas.text((LEFT - 10, TOP + at + 4), Anchor::End, &index.to_string());
        }

        let left = LEFT + width + 30;
        let legend: Vec<_> =
            (0..height).map(|y| colour(1.0 - 2.0 * y as f64 / (height - 1) as f64)).collect();
        canvas.image((left, TOP), (24, height), &legend, 1);
        let decades =
            (0..DECADES).map(|step| top_decade.floor() as i32 - step).map(|decade| 10.0_f64.powi(decade));
        let marks = decades
            .filter(|&mark| (0.12..0.9).contains(&shade(mark)))
            .chain([largest])
            .filter(|_| largest > 0.0)
            .flat_map(|size| [(shade(size), label(size)), (-shade(size), format!("-{}", label(size)))]);
        for (shade, text) in marks.chain([(0.0, "0".into())]) {
            let y = TOP + ((1.0 - shade) / 2.0 * (height - 1) as f64) as usize;
            canvas.tick((left + 24, y), (5, 1));
            canvas.text((left + 34, y), Anchor::Start, &text);
        }
    }
}

/// Three digits at most.
fn label(size: f64) -> String {
    let rounded: f64 = format!("{size:.2e}").parse().unwrap_or(size);
    if (1e-3..1e6).contains(&rounded) { rounded.to_string() } else { format!("{rounded:e}") }
}

/// Red for positive and blue for negative entries.
fn colour(shade: f64) -> Colour {
    colorous::RED_BLUE.eval_continuous((1.0 - shade) / 2.0).into_array()
}

/// A few round indices, and the pixel at the middle of each.
fn ticks(range: Range<usize>, pixels: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    let step = steps.find(|step| range.len() / step <= pixels / 90).unwrap_or(1);
    let (first, count) = (range.start, range.len());
    (first.next_multiple_of(step)..range.end)
        .step_by(step)
        .map(move |index| (index, (2 * (index - first) + 1) * pixels / (2 * count)))
}

/// A picture's file.
pub struct Target {
    file: OutputFile,
    is_svg: bool,
}

impl Target {
    pub fn new(path: &Path) -> Outcome<Self> {
        match path.extension().and_then(|ending| ending.to_str()).map(str::to_lowercase).as_deref() {
            Some(ending @ ("png" | "svg")) => {
                Ok(Self { file: OutputFile::create(path)?, is_svg: ending == "svg" })
            }
            _ => usage("the file for --plot must end in .png or .svg"),
        }
    }

    pub fn draw(self, map: &HeatMap, title: &str) -> Outcome {
        let (width, height) = map.pixels();
        let size = (LEFT + width + 150, TOP + height + 70);
        let mut file = self.file;
        if self.is_svg {
            let mut canvas = Svg::new(size);
            map.paint(&mut canvas, title);
            file.append(canvas.finish().as_bytes())?;
        } else {
            let mut canvas = Bitmap::new(size)?;
            map.paint(&mut canvas, title);
            file.append(&canvas.finish())?;
        }
        Ok(file.commit()?)
    }
}
