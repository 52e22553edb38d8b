//! Draws scopes as nested boxes, with a line in the margin from each use to its declaration.
//!
//! Each row has its own vertical position and each line its own lane, so nothing can overlap.

use std::collections::BTreeMap;
use std::fmt::Write;

use indexmap::IndexMap;
use unicode_width::UnicodeWidthStr;

use super::rows::{NameRow, Row, RowRole, Variable, rows};
use super::{Picture, escaped, file_name};

const ROW_HEIGHT: usize = 20;
const INDENT: usize = 14;
const MARGIN: usize = 12;
const LANE_WIDTH: usize = 11;
/// The maximum width of a 12-pixel monospaced character, in tenths of a pixel.
const CHARACTER_WIDTH: usize = 73;
/// More lanes than this are unreadable, so the longest lines are then omitted.
const MAX_LANES: usize = 20;
/// Each color is dark enough to be read as text on the boxes.
const COLORS: [&str; 8] =
    ["#0b62a4", "#b3480a", "#1a7540", "#8a3fa8", "#846400", "#b0246b", "#08737f", "#4a4fc2"];
const STYLE: &str = "text{font:12px 'DejaVu Sans Mono',Menlo,Consolas,monospace}\
    .b{font-weight:bold}.dim{fill:#555e68}.code{fill:#6b737c}\
    .lane{fill:none;stroke-width:1.3}.variable:hover .lane{stroke-width:3}";

#[derive(Default)]
struct Layout<'a> {
    boxes: Vec<ScopeBox>,
    names: Vec<PositionedRow<'a>>,
    height: usize,
}

struct ScopeBox {
    scope: usize,
    depth: usize,
    top: usize,
    bottom: usize,
}

struct PositionedRow<'a> {
    row: &'a NameRow,
    depth: usize,
    /// The vertical center of the row.
    y: usize,
}

/// The x coordinates of the picture's columns.
struct Columns {
    boxes: usize,
    excerpts: usize,
    right: usize,
}

pub fn svg(picture: &Picture) -> String {
    let rows = rows(picture);
    let layout = lay_out(&rows);
    let mut variables: IndexMap<Variable, Vec<&PositionedRow>> = IndexMap::new();
    for positioned in &layout.names {
        if let RowRole::Declares(variable) | RowRole::Uses(variable) = positioned.row.role {
            variables.entry(variable).or_default().push(positioned);
        }
    }
    let lanes = assign_lanes(&variables);
    let columns = Columns::new(picture, &layout, lanes.values().max().map_or(0, |it| it + 1));
    let (width, height) = (columns.right + MARGIN, layout.height + MARGIN);

    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img">
<title>The scopes of {}</title>
<style>{STYLE}</style>
<rect width="{width}" height="{height}" fill="#fff"/>
<text x="{MARGIN}" y="20" class="b">{} under the policy {}</text>
<text x="{MARGIN}" y="38" class="dim">A box is a scope. ■ declares a name; ○ uses one, and its line leads to the declaration.</text>
"##,
        escaped(&picture.file),
        escaped(file_name(&picture.file)),
        escaped(&picture.policy),
    );
    layout.boxes.iter().for_each(|scope_box| draw_box(&mut svg, picture, scope_box, &columns));
    for (index, (variable, occurrences)) in variables.iter().enumerate() {
        let color = COLORS[index % COLORS.len()];
        let _ = writeln!(svg, r#"<g class="variable" fill="{color}">"#);
        if let Some(lane) = lanes.get(variable) {
            draw_lane(
                &mut svg,
                occurrences,
                columns.boxes - (lane + 1) * LANE_WIDTH,
                color,
                &columns,
            );
        }
        occurrences.iter().for_each(|positioned| draw_name(&mut svg, positioned, color, &columns));
        svg.push_str("</g>\n");
    }
    for positioned in &layout.names {
        match positioned.row.role {
            RowRole::External => draw_name(&mut svg, positioned, "#555e68", &columns),
            RowRole::Unresolved => draw_name(&mut svg, positioned, "#c01818", &columns),
            RowRole::Declares(_) | RowRole::Uses(_) => {}
        }
    }
    svg + "</svg>\n"
}

fn lay_out(rows: &[Vec<Row>]) -> Layout<'_> {
    let mut layout = Layout { height: 2 * ROW_HEIGHT + MARGIN, ..Layout::default() };
    let mut open = Vec::new();
    let mut next = Some(&Row::Scope(0));
    loop {
        match next {
            Some(&Row::Scope(scope)) => {
                let top = layout.height + 3;
                layout.boxes.push(ScopeBox { scope, depth: open.len(), top, bottom: top });
                open.push((layout.boxes.len() - 1, rows[scope].iter()));
                layout.height = top + ROW_HEIGHT + 1;
            }
            Some(Row::Name(row)) => {
                layout.names.push(PositionedRow {
                    row,
                    depth: open.len(),
                    y: layout.height + ROW_HEIGHT / 2,
                });
                layout.height += ROW_HEIGHT;
            }
            None => {
                if let Some((scope_box, _)) = open.pop() {
                    layout.boxes[scope_box].bottom = layout.height + 2;
                }
                layout.height += 5;
            }
        }
        let Some((_, rest)) = open.last_mut() else { return layout };
        next = rest.next();
    }
}

/// Short lines take the lanes next to the boxes, so that few cross.
fn assign_lanes(variables: &IndexMap<Variable, Vec<&PositionedRow>>) -> IndexMap<Variable, usize> {
    let extent =
        |(variable, occurrences): (&Variable, &Vec<&PositionedRow>)| match occurrences.as_slice() {
            [first, .., last] => Some((*variable, first.y, last.y)),
            _ => None,
        };
    let mut extents: Vec<_> = variables.iter().filter_map(extent).collect();
    extents.sort_by_key(|(_, top, bottom)| bottom - top);
    let mut lanes = vec![BTreeMap::new(); MAX_LANES];
    let assign = |(variable, top, bottom)| {
        let is_free = |lane: &BTreeMap<usize, usize>| {
            lane.range(..=bottom).next_back().is_none_or(|(_, end)| *end < top)
        };
        let lane = lanes.iter().position(is_free)?;
        lanes[lane].insert(top, bottom);
        Some((variable, lane))
    };
    extents.into_iter().filter_map(assign).collect()
}

impl Columns {
    fn new(picture: &Picture, layout: &Layout, lanes: usize) -> Self {
        let boxes = MARGIN + lanes * LANE_WIDTH;
        let name_end = |it: &PositionedRow| {
            it.depth * INDENT + 16 + width(&it.row.name) + width(&it.row.detail) + 24
        };
        let (with_excerpt, without): (Vec<_>, Vec<_>) =
            layout.names.iter().partition(|it| !it.row.excerpt.is_empty());
        let excerpts =
            boxes + with_excerpt.iter().map(|it| name_end(it)).max().unwrap_or_default() + 8;
        let deepest = layout.boxes.iter().map(|it| it.depth).max().unwrap_or_default();
        let ends = with_excerpt
            .iter()
            .map(|it| excerpts + width(&it.row.excerpt))
            .chain(without.iter().map(|it| boxes + name_end(it)))
            .chain(layout.boxes.iter().map(|it| {
                let (title, rest) = heading(picture, it.scope);
                boxes + it.depth * INDENT + width(&title) + width(&rest) + 24
            }));
        // The minimum is the width of the legend.
        let right = (ends.max().unwrap_or_default() + 8 + deepest * 4).max(660);
        Self { boxes, excerpts, right }
    }

    fn marker(&self, positioned: &PositionedRow) -> usize {
        self.boxes + positioned.depth * INDENT
    }
}

fn width(text: &str) -> usize {
    (text.width() * CHARACTER_WIDTH).div_ceil(10)
}

fn heading(picture: &Picture, scope: usize) -> (String, String) {
    let scope = &picture.scopes[scope];
    let (title, lines) = picture.heading(scope);
    (title, std::iter::once(lines).chain(picture.edge_notes(scope)).collect::<Vec<_>>().join("; "))
}

fn draw_box(svg: &mut String, picture: &Picture, scope_box: &ScopeBox, columns: &Columns) {
    let ScopeBox { scope, depth, top, bottom } = *scope_box;
    let (left, (title, rest)) = (columns.boxes + depth * INDENT, heading(picture, scope));
    let fill = if depth % 2 == 0 { "#f1f4f8" } else { "#fff" };
    let is_major = matches!(picture.scopes[scope].kind, "function" | "class" | "namespace");
    let stroke =
        if is_major { r##"stroke="#56606b" stroke-width="1.4""## } else { r##"stroke="#b4bcc6""## };
    let _ = writeln!(
        svg,
        r#"<rect x="{left}" y="{top}" width="{}" height="{}" rx="5" fill="{fill}" {stroke}/><text x="{}" y="{}"><tspan class="b">{}</tspan><tspan class="dim" dx="12">{}</tspan></text>"#,
        columns.right - depth * 4 - left,
        bottom - top,
        left + 8,
        top + 15,
        escaped(&title),
        escaped(&rest),
    );
}

fn draw_lane(
    svg: &mut String,
    occurrences: &[&PositionedRow],
    x: usize,
    color: &str,
    columns: &Columns,
) {
    let [first, middle @ .., last] = occurrences else { return };
    let end = |positioned: &PositionedRow| columns.marker(positioned) - 4;
    let mut path = format!(
        "M{} {}H{}q-5 0 -5 5V{}q0 5 5 5H{}",
        end(first),
        first.y,
        x + 5,
        last.y - 5,
        end(last)
    );
    for positioned in middle {
        let _ = write!(path, "M{x} {}H{}", positioned.y, end(positioned));
        let _ = write!(svg, r#"<circle cx="{x}" cy="{}" r="2.2"/>"#, positioned.y);
    }
    let _ = writeln!(svg, r#"<path class="lane" stroke="{color}" d="{path}"/>"#);
    for positioned in occurrences.iter().filter(|it| matches!(it.row.role, RowRole::Declares(_))) {
        let _ = writeln!(svg, r#"<path d="M{} {}l-7 -4v8z"/>"#, end(positioned), positioned.y);
    }
}

fn draw_name(svg: &mut String, positioned: &PositionedRow, color: &str, columns: &Columns) {
    let (NameRow { role, name, detail, excerpt }, x, y) =
        (positioned.row, columns.marker(positioned), positioned.y);
    let _ = match role {
        RowRole::Declares(_) => {
            write!(svg, r#"<rect x="{}" y="{}" width="9" height="9"/>"#, x - 4, y - 4)
        }
        RowRole::Uses(_) => write!(
            svg,
            r##"<circle cx="{x}" cy="{y}" r="3.5" fill="#fff" stroke="{color}" stroke-width="1.4"/>"##
        ),
        RowRole::Unresolved => write!(
            svg,
            r#"<path d="M{} {}l8 8m0 -8l-8 8" stroke="{color}" stroke-width="2"/>"#,
            x - 4,
            y - 4
        ),
        RowRole::External => Ok(()),
    };
    let weight = if matches!(role, RowRole::Declares(_)) { r#" class="b""# } else { "" };
    let _ = writeln!(
        svg,
        r#"<text x="{0}" y="{1}"><tspan fill="{color}"{weight}>{2}</tspan><tspan class="dim" dx="12">{3}</tspan></text><text x="{4}" y="{1}" class="code">{5}</text>"#,
        x + 11,
        y + 4,
        escaped(name),
        escaped(detail),
        columns.excerpts,
        escaped(excerpt),
    );
}
