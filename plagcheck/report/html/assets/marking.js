// A document's text with its passages, exclusions and disguises marked.

const KIND_ORDER = { verbatim: 0, reworded: 1, paraphrased: 2, translated: 3, probable: 4 };
const REASONS = {
  quotes: "quotation",
  bibliography: "bibliography",
  template: "template",
  common: "common text",
  baseline: "accepted",
  marked: "marked off",
  cited: "cited quotation",
  cover: "cover or heading",
  notice: "declaration or notice",
  contents: "table of contents",
  url: "web address",
  numbers: "run of numbers",
};
const DIFFERS = 1,
  DISGUISE = 2;
const PARAGRAPHS_IN_PART = 100;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const INVISIBLE = /^[\p{Default_Ignorable_Code_Point}]+$/u;

// Where passages overlap, the strongest evidence is the one that shows.
function strongestFirst(a, b) {
  return KIND_ORDER[a.kind] - KIND_ORDER[b.kind] || b.words - a.words || a.source - b.source;
}

// Disjoint runs in text order, each with the passage that shows there. A piece is a passage, or
// what is left of one.
function runsOf(pieces) {
  const waiting = [...pieces].sort((a, b) => b.start - a.start);
  const edges = [...new Set(pieces.flatMap(({ start, end }) => [start, end]))].sort(
    (a, b) => a - b,
  );
  const runs = [];
  let open = [];
  edges.forEach((start, at) => {
    while (waiting.length && waiting.at(-1).start <= start) open.push(waiting.pop());
    open = open.filter((piece) => piece.end > start);
    if (!open.length) return;
    const { passage } = open.reduce((best, other) =>
      strongestFirst(other.passage, best.passage) < 0 ? other : best,
    );
    const last = runs.at(-1);
    if (last?.passage === passage && last.end === start) last.end = edges[at + 1];
    else runs.push({ start, end: edges[at + 1], passage });
  });
  return runs;
}

function countedRuns(doc) {
  const now = standingOf(doc);
  return (now.runs ??= runsOf(now.pieces));
}

// A passage that is set aside keeps a faint mark, so that it can be selected and counted again.
function shownPieces(doc, source) {
  const pieces = [...standingOf(doc).pieces, ...passagesAside(doc).map(wholePiece)];
  return pieces.filter(({ passage }) => source === null || passage.source === source);
}

function passageClass(doc, passage) {
  const isOff = isAside(doc, passage) || doc.aside.sources.has(passage.source);
  return `${passage.kind} ${isOff ? "off" : colourOf(passage.source)}`;
}

function paragraphsOf(text) {
  const paragraphs = [];
  let start = 0;
  for (const gap of text.matchAll(/\n[ \t\r]*\n\s*|\r\r\s*|\f\s*/g)) {
    // The indent of the next paragraph belongs to it.
    const end = gap.index + gap[0].search(/[^\n\r\f]*$/);
    paragraphs.push({ start, end: gap.index });
    start = end;
  }
  paragraphs.push({ start, end: start + text.slice(start).trimEnd().length });
  return paragraphs.filter((paragraph) => paragraph.end > paragraph.start);
}

// Lines that were broken at a fixed width would look ragged in a column of another width.
function isHardWrapped(text) {
  const lines = text.split("\n").slice(0, -1);
  return /\n\p{Ll}/u.test(text) && lines.every((line) => line.length > 45 && line.length < 130);
}

// A PDF has no blank line between paragraphs, so there only the breaks within a sentence go.
// The length stays the same, and so offsets hold.
const joinedLines = (text) => text.replace(/\n(?=\p{Ll})(?<=^.{45,130}\n)/gmu, " ");

// Browsers go by the first letter, which misjudges Arabic or Hebrew that opens with a Latin name.
function directionOf(text) {
  const letters = text.slice(0, 400).match(/\p{L}/gu) ?? [];
  const rightToLeft = letters.filter((letter) => RIGHT_TO_LEFT.test(letter));
  return 2 * rightToLeft.length > letters.length ? "rtl" : "auto";
}

// Old Mac line ends would vanish in a browser, and join the words around them.
const displayed = (text) => text.replace(/\r(?!\n)|[\v\x85]/g, "\n");

function flaggedText(text, flags, start, end) {
  const nodes = [];
  for (let from = start, to = start; from < end; from = to) {
    while (to < end && flags[to] === flags[from]) to++;
    let node = highlighted(text.slice(from, to), flags[from]);
    if (flags[from] & DISGUISE) {
      const part = text.slice(from, to);
      const kind = INVISIBLE.test(part) ? "disguise invisible" : "disguise";
      node = element("span", { class: kind, title: characterCodes(part) }, node);
    }
    nodes.push(flags[from] & DIFFERS ? element("b", { class: "differs" }, node) : node);
  }
  return nodes;
}

function characterCodes(text) {
  if (text.length > 4) return "Disguised text";
  const code = (each) => `U+${each.codePointAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
  return `Disguise: ${[...text].map(code).join(" ")}`;
}

// A book is laid out only where it is on screen, a part at a time.
function inParts(paragraphs) {
  const nodes = (some) => some.map((paragraph) => paragraph.node);
  if (paragraphs.length < 5 * PARAGRAPHS_IN_PART) return nodes(paragraphs);
  const parts = [];
  for (let first = 0; first < paragraphs.length; first += PARAGRAPHS_IN_PART) {
    const some = paragraphs.slice(first, first + PARAGRAPHS_IN_PART);
    const lines = 2 * some.length + (some.at(-1).end - some[0].start) / 70;
    const style = { containIntrinsicHeight: `auto ${Math.round(lines)}lh` };
    parts.push(element("div", { class: "part", style }, nodes(some)));
  }
  return parts;
}

class MarkedText {
  constructor(doc, source) {
    this.doc = doc;
    const whole = displayed(strings[doc.text]);
    this.text = doc.isCode ? whole : joinedLines(whole);
    const pieces = shownPieces(doc, source);
    this.runs = runsOf(pieces);
    this.leading = findingsAmong(pieces);
    this.numbers = new Map(this.leading.map(({ finding }, at) => [finding, at + 1]));
    this.selected = null;
    this.passageAt = new WeakMap();
    // For each character: the passage or exclusion that shows there, and its flags.
    this.regions = [null];
    this.owners = new Int32Array(this.text.length);
    this.flags = new Uint8Array(this.text.length);
    for (const excluded of standingOf(doc).excluded) this.claim(this.owners, excluded, excluded);
    for (const shown of this.runs) this.claim(this.owners, shown, shown.passage);
    addHighlights(this.flags, doc.highlights ?? []);
    for (const note of doc.notes.filter((each) => each.disguise)) {
      for (const [start, end] of note.places) this.flags.fill(DISGUISE, start, end);
    }
    const paragraphOf = ({ start, end }, at, all) => {
      const text = whole.slice(start, end);
      const attributes = { dir: directionOf(text), class: isHardWrapped(text) && "wrapped" };
      return { start, end, previousEnd: all[at - 1]?.end ?? 0, node: element("p", attributes) };
    };
    this.paragraphs = doc.isCode ? codeLines(whole) : paragraphsOf(this.text).map(paragraphOf);
    for (const paragraph of this.paragraphs) this.draw(paragraph, this.owners, this.flags);
    const kind = doc.isCode ? "text code" : "text prose";
    this.node = element("div", { class: kind, lang: "" }, inParts(this.paragraphs));
  }

  claim(owners, { start, end }, region) {
    owners.fill(this.regions.push(region) - 1, start, end);
  }

  // The selected passage shows whole, above any other, with the words that its source lacks.
  select(passage) {
    const changed = [this.selected, passage].filter(Boolean);
    const owners = this.owners.slice(),
      flags = this.flags.slice();
    this.selected = passage;
    if (passage) {
      this.claim(owners, passage, passage);
      for (const [start, end] of matches[passage.match]?.added ?? []) {
        for (let at = passage.start + start; at < passage.start + end; at++) flags[at] |= DIFFERS;
      }
    }
    for (const paragraph of this.paragraphs) {
      if (changed.some((each) => overlap(each, paragraph))) this.draw(paragraph, owners, flags);
    }
  }

  draw({ start, end, previousEnd, node }, owners, flags) {
    const pieces = [];
    for (let from = start, to = start; from < end; from = to) {
      while (to < end && owners[to] === owners[from]) to++;
      const region = this.regions[owners[from]];
      // A mark would blur the indentation of code, so that stays outside it.
      const indent = this.doc.isCode && from === start && this.text.slice(from, to).match(/^\s*/)[0];
      if (indent) pieces.push(indent);
      const content = flaggedText(this.text, flags, from + (indent ? indent.length : 0), to);
      const opens = from > start || owners[previousEnd - 1] !== owners[from];
      if (!region) pieces.push(content);
      else if (region.reason) pieces.push(this.exclusion(region, opens, content));
      else pieces.push(this.mark(region, opens, content));
    }
    refill(node, pieces);
    node.classList.toggle(
      "current",
      this.selected !== null && overlap(this.selected, { start, end }),
    );
  }

  exclusion({ reason }, opens, content) {
    const label = REASONS[reason] ?? reason;
    const attributes = {
      class: "excluded",
      title: `Not counted: ${label}`,
      "data-reason": opens && label,
    };
    return element("span", attributes, content);
  }

  mark(passage, opens, content) {
    const known = passage.source !== null;
    const selected = passage === this.selected;
    const attributes = {
      class: `${passageClass(this.doc, passage)}${selected ? " selected" : ""}`,
      title:
        capitalised(kindOf(passage)) + (known ? `: ${sourceTitle(this.doc, passage.source)}` : ""),
      role: opens && "button",
      tabindex: opens && "0",
      "aria-pressed": opens && String(selected),
      "data-source": opens && known && passage.source + 1,
      "data-passage": opens && this.numbers.get(passage.finding),
    };
    const node = element("mark", attributes, content);
    this.passageAt.set(node, passage);
    return node;
  }

  firstMark(passage) {
    return this.paragraphs
      .filter((paragraph) => overlap(paragraph, passage))
      .flatMap((paragraph) => [...paragraph.node.querySelectorAll("mark[tabindex]")])
      .find((mark) => this.passageAt.get(mark) === passage);
  }
}

function overlap(a, b) {
  return a.start < b.end && b.start < a.end;
}

function spanStyle(doc, { start, end }) {
  const share = (length) => `${(100 * length) / strings[doc.text].length}%`;
  return { left: share(start), width: share(end - start) };
}

// The document from its start to its end, with a block where each run lies.
function strip(doc, runs, onpick = null) {
  const block = ({ passage, start, end }) =>
    element("i", {
      class: passageClass(doc, passage),
      style: spanStyle(doc, { start, end }),
      title: onpick && `${capitalised(kindOf(passage))}, ${placeOf(passage)}`,
      onclick: onpick && (() => onpick(passage)),
    });
  return element(
    "div",
    { class: "strip", role: "img", "aria-label": "Where the passages lie in the document" },
    standingOf(doc).excluded.map((excluded) =>
      element("i", { class: "excluded", style: spanStyle(doc, excluded) }),
    ),
    runs.map(block),
  );
}
