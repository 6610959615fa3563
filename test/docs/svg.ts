// Draws what a terminal shows as an SVG. A reader's browser chooses the font, so nothing here relies on its widths:
// each character is centred in its own cell, and frames and lamps are drawn as shapes.

// Pixels. Monospaced fonts are about 0.6 of their size wide, so the font just fills a cell. The cell's sides are even,
// which puts its centre on a whole pixel.
const CELL_WIDTH = 8;
const CELL_HEIGHT = 18;
const FONT_SIZE = 13;
const BASELINE = 13.5;
const MARGIN = 8;
const FONTS = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";

// Paths, each of which starts from the centre of a cell.
const LEFT = `h${-CELL_WIDTH / 2}`;
const RIGHT = `h${CELL_WIDTH / 2}`;
const UP = `v${-CELL_HEIGHT / 2}`;
const DOWN = `v${CELL_HEIGHT / 2}`;
const CIRCLE = 'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0';
const SHAPES = {
  '─': { paths: [LEFT, RIGHT] },
  '━': { paths: [LEFT, RIGHT], strokeWidth: 3 },
  '│': { paths: [UP, DOWN] },
  '┌': { paths: [RIGHT, DOWN] },
  '┐': { paths: [LEFT, DOWN] },
  '└': { paths: [RIGHT, UP] },
  '┘': { paths: [LEFT, UP] },
  '├': { paths: [UP, DOWN, RIGHT] },
  '○': { paths: [CIRCLE] },
  '●': { paths: [CIRCLE], filled: true },
  '▽': { paths: ['m-3-3h6l-3 6z'] },
};

const escape = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
const hex = (...parts) => `#${parts.map((part) => part.toString(16).padStart(2, '0')).join('')}`;

/** Colours 16 to 231 of a terminal are a cube with six levels to a side, and the rest are greys. */
function paletteColour(number) {
  if (!(number >= 16 && number <= 255)) throw new Error(`colour ${number} differs from terminal to terminal`);
  if (number >= 232) return hex(...Array(3).fill(8 + 10 * (number - 232)));
  const level = (weight) => [0, 95, 135, 175, 215, 255][Math.floor((number - 16) / weight) % 6];
  return hex(level(36), level(6), level(1));
}

function readCell(cell, column) {
  const colour = (value, isRgb) =>
    isRgb ? hex(value >> 16, (value >> 8) & 255, value & 255) : paletteColour(value);
  const foreground = colour(cell.getFgColor(), cell.isFgRGB());
  const background = colour(cell.getBgColor(), cell.isBgRGB());
  return {
    left: column * CELL_WIDTH,
    character: cell.getChars().trim(),
    ink: cell.isInverse() ? background : foreground,
    paper: cell.isInverse() ? foreground : background,
    bold: cell.isBold(),
  };
}

/** Splits cells into runs of neighbours that are alike, so that one element can draw each run. */
function runsOf(cells, likeness) {
  const runs = [];
  for (const cell of cells) {
    if (runs.length > 0 && likeness(runs.at(-1)[0]) === likeness(cell)) runs.at(-1).push(cell);
    else runs.push([cell]);
  }
  return runs;
}

function drawPaper(run, top) {
  const [{ left, paper }] = run;
  return `<rect x="${left}" y="${top}" width="${run.length * CELL_WIDTH}" height="${CELL_HEIGHT}" fill="${paper}" shape-rendering="crispEdges"/>`;
}

function drawShapes(run, top) {
  const [{ character, ink }] = run;
  const { paths, strokeWidth = 1, filled = false } = SHAPES[character];
  const drawn = run.flatMap(({ left }) =>
    paths.map((path) => `M${left + CELL_WIDTH / 2} ${top + CELL_HEIGHT / 2}${path}`),
  );
  return `<path d="${drawn.join('')}" stroke="${ink}" stroke-width="${strokeWidth}" fill="${filled ? ink : 'none'}"/>`;
}

function drawText(run, top) {
  const [{ ink, bold }] = run;
  const spans = run.map(
    ({ left, character }) => `<tspan x="${left + CELL_WIDTH / 2}">${escape(character)}</tspan>`,
  );
  return `<text y="${top + BASELINE}" fill="${ink}"${bold ? ' font-weight="bold"' : ''}>${spans.join('')}</text>`;
}

function drawRow(cells, top, ground) {
  const shapes = cells.filter(({ character }) => character in SHAPES);
  const letters = cells.filter(({ character }) => character && !(character in SHAPES));
  return [
    ...runsOf(cells, ({ paper }) => paper)
      .filter(([{ paper }]) => paper !== ground)
      .map((run) => drawPaper(run, top)),
    ...runsOf(shapes, ({ character, ink }) => character + ink).map((run) => drawShapes(run, top)),
    ...runsOf(letters, ({ ink, bold }) => ink + bold).map((run) => drawText(run, top)),
  ].join('');
}

/** `term` is an xterm.js terminal. Each of its rows is one line of the file, so a change shows as a few lines. */
export function drawTerminal(term, title) {
  const buffer = term.buffer.active;
  const rows = Array.from({ length: term.rows }, (_, row) =>
    Array.from({ length: term.cols }, (_, column) =>
      readCell(buffer.getLine(buffer.baseY + row).getCell(column), column),
    ),
  );
  // The cell in the middle stands for the whole screen's background. Any cell that differs is painted over it.
  const ground = rows[term.rows >> 1][term.cols >> 1].paper;
  const width = term.cols * CELL_WIDTH + 2 * MARGIN;
  const height = term.rows * CELL_HEIGHT + 2 * MARGIN;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">`,
    `<title>${escape(title)}</title>`,
    `<rect width="${width}" height="${height}" rx="${MARGIN}" fill="${ground}"/>`,
    `<g transform="translate(${MARGIN} ${MARGIN})" font-family="${FONTS}" font-size="${FONT_SIZE}" text-anchor="middle">`,
    ...rows.map((cells, row) => drawRow(cells, row * CELL_HEIGHT, ground)),
    '</g>',
    '</svg>',
    '',
  ].join('\n');
}
