// Measuring and wrapping Plotly text. It arrives escaped, so an entity counts as one character.

const context = document.createElement("canvas").getContext("2d");
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&#37;": "%", "&#36;": "$" };
export const LINE = 1.3; // Plotly's line spacing
let lastFont = null;
const characters = (text) => text.match(/&#?\w+;|./gsu) ?? [];

export function width(text, size, family, { italic, bold } = {}) {
  const font = `${italic ? "italic " : ""}${bold ? "bold " : ""}${size}px ${family}`;
  if (lastFont !== font) context.font = font;
  lastFont = font;
  return context.measureText(text.replace(/&#?\w+;/g, (entity) => ENTITIES[entity] ?? entity)).width;
}

// Break at spaces, or anywhere in a word that is too long, into at most `most` lines.
export function wrap(text, limit, measure, most = Infinity) {
  if (measure(text) <= limit) return [text];
  const lines = [""];
  for (const word of text.split(" ")) {
    const pieces = measure(word) > limit ? characters(word) : [word];
    pieces.forEach((piece, i) => {
      const last = lines.at(-1);
      const joined = last + (last && !i ? " " : "") + piece;
      if (last && measure(joined) > limit) lines.push(piece);
      else lines[lines.length - 1] = joined;
    });
  }
  return lines.length > most ? [...lines.slice(0, most - 1), `${lines[most - 1]}…`] : lines;
}
