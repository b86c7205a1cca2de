// A text, or a stretch of one, with its passages, exclusions and disguises marked.

const KIND_ORDER = { verbatim: 0, reworded: 1, paraphrased: 2, translated: 3, probable: 4 };
const REASONS = {
  quotes: "quotation",
  common: "common text",
  baseline: "accepted",
  marked: "marked off",
  cited: "cited quotation",
  cover: "cover or heading",
  notice: "declaration or notice",
  contents: "table of contents",
  url: "web address",
  numbers: "run of numbers",
  own: "the author's own work",
};
// A character's flags hold these two bits, and above them its place in ROLES.
const DIFFERS = 1,
  DISGUISE = 2,
  ROLE_SHIFT = 2;
const ROLES = ["", "comment", "string", "keyword", "number"];
const PARAGRAPHS_IN_PART = 100;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const INVISIBLE = /^[\p{Default_Ignorable_Code_Point}]+$/u;

// Where passages overlap, the strongest evidence is the one that shows.
function strongestFirst(a, b) {
  return KIND_ORDER[a.kind] - KIND_ORDER[b.kind] || b.words - a.words || a.source - b.source;
}

// Lines that were broken at a fixed width would look ragged in a column of another width.
function isHardWrapped(text) {
  const lines = text.split("\n").slice(0, -1);
  return /\n\p{Ll}/u.test(text) && lines.every((line) => line.length > 45 && line.length < 130);
}

// Browsers go by the first letter, which misjudges Arabic or Hebrew that opens with a Latin name.
function directionOf(text) {
  const letters = text.slice(0, 400).match(/\p{L}/gu) ?? [];
  const rightToLeft = letters.filter((letter) => RIGHT_TO_LEFT.test(letter));
  return 2 * rightToLeft.length > letters.length ? "rtl" : "auto";
}

function paragraphsOf(text) {
  const paragraphs = [];
  let start = 0;
  for (const gap of text.matchAll(/\n[ \t\r]*\n\s*|\r\r\s*|\f\s*/g)) {
    paragraphs.push({ start, end: gap.index });
    // The indent of the next paragraph belongs to it.
    start = gap.index + gap[0].search(/[^\n\r\f]*$/);
  }
  paragraphs.push({ start, end: start + text.slice(start).trimEnd().length });
  return paragraphs.map((each) => ({
    ...each,
    isWrapped: isHardWrapped(text.slice(each.start, each.end)),
  }));
}

function linesOf(text) {
  return [...text.matchAll(/(?<=^|\n)[^\n]*/g)].map((found, line) => ({
    start: found.index,
    end: found.index + found[0].trimEnd().length,
    line,
  }));
}

// A text as it is shown, with its blocks: paragraphs of prose, or lines of code. Its length stays
// the same, and so offsets hold.
const preparedTexts = new Map();
function prepared(id) {
  if (preparedTexts.has(id)) return preparedTexts.get(id);
  // Old Mac line ends would vanish in a browser, and join the words around them.
  const whole = strings[id].replace(/\r(?!\n)|[\v\x85]/g, "\n");
  const [isCode, roles] = [id in highlights, new Uint8Array(whole.length)];
  // Each highlight is three numbers: the gap before it, its length and its role.
  for (let at = 0, end = 0, all = highlights[id] ?? []; at < all.length; at += 3) {
    const start = end + all[at];
    roles.fill(all[at + 2] << ROLE_SHIFT, start, (end = start + all[at + 1]));
  }
  // A PDF has no blank line between paragraphs, so there only the breaks within a sentence go.
  const text = isCode ? whole : whole.replace(/\n(?=\p{Ll})(?<=^.{45,130}\n)/gmu, " ");
  const blocks = (isCode ? linesOf : paragraphsOf)(whole).filter(({ start, end }) => start < end);
  return preparedTexts.set(id, { text, isCode, roles, blocks }).get(id);
}

// The first place in [low, high) that passes a test which fails before it and passes after.
function bisect(low, high, passes) {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function flaggedText(text, flags) {
  const nodes = [];
  for (let from = 0, to = 0; from < text.length; from = to) {
    while (to < text.length && flags[to] === flags[from]) to++;
    const [part, role] = [text.slice(from, to), ROLES[flags[from] >> ROLE_SHIFT]];
    let node = role ? element("span", { class: `code-${role}` }, part) : part;
    if (flags[from] & DISGUISE) {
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
function inParts(blocks) {
  const nodes = (some) => some.map((block) => block.node);
  if (blocks.length < 5 * PARAGRAPHS_IN_PART) return nodes(blocks);
  const parts = [];
  for (let first = 0; first < blocks.length; first += PARAGRAPHS_IN_PART) {
    const some = blocks.slice(first, first + PARAGRAPHS_IN_PART);
    const lines = 2 * some.length + (some.at(-1).end - some[0].start) / 70;
    const style = { containIntrinsicHeight: `auto ${Math.round(lines)}lh` };
    parts.push(element("div", { class: "part", style }, nodes(some)));
  }
  return parts;
}

// `marks` are spans, each with its `passage`, and `look` gives a passage's class, label and title.
// `span` picks a stretch of the text. In code, `lineAt` is an offset and the number of its line.
// With `onpick`, a mark can be chosen by pointer or keyboard.
class MarkedText {
  constructor(id, options) {
    const { text, isCode, roles, blocks } = prepared(id);
    const { span = { start: 0, end: text.length }, lineAt, doc, onpick } = options;
    this.options = { marks: [], differing: [], excluded: [], ...options };
    this.text = text;
    this.isCode = isCode;
    this.roles = roles;
    this.selected = null;
    this.disguises = doc?.notes.flatMap((note) => (note.disguise ? note.places : [])) ?? [];
    const placeAt = (offset) => bisect(0, blocks.length, (at) => blocks[at].end > offset);
    const shift = lineAt ? lineAt[1] - blocks[placeAt(lineAt[0])]?.line : 1;
    const last = bisect(0, blocks.length, (at) => blocks[at].start >= span.end);
    this.blocks = blocks.slice(placeAt(span.start), last).map((block, at, all) => {
      if (isCode) {
        const hasGap = block.line > all[at - 1]?.line + 1;
        const attributes = { "data-line": block.line + shift, class: hasGap && "gap" };
        return { ...block, node: element("p", attributes) };
      }
      const [start, end] = [Math.max(block.start, span.start), Math.min(block.end, span.end)];
      const dir = directionOf(text.slice(start, end));
      return { start, end, node: element("p", { dir, class: block.isWrapped && "wrapped" }) };
    });
    this.passageAt = new WeakMap();
    const attributes = { class: isCode ? "code" : "prose", lang: "", translate: "no" };
    this.node = element("div", attributes, inParts(this.blocks));
    const pick = (event) => {
      const passage = this.passageAt.get(event.target.closest("mark"));
      if (!passage) return;
      event.preventDefault();
      onpick(passage);
    };
    // A drag that selects text is someone copying it, and redrawing would undo that.
    const onclick = (event) => getSelection().isCollapsed && pick(event);
    const onkeydown = (event) => ["Enter", " "].includes(event.key) && pick(event);
    if (onpick) fill(this.node, { onclick, onkeydown }, []);
    this.draw();
  }

  marksOf(passage) {
    return this.options.marks.filter((mark) => mark.passage === passage);
  }

  // The selected passage shows whole, above any other, with the spans in which it is `differing`.
  select(passage, differing = []) {
    const changed = [...this.marksOf(this.selected), ...this.marksOf(passage)];
    this.selected = passage;
    this.options.differing = differing;
    if (changed.length) this.draw(changed);
  }

  // Draws the blocks that touch these spans, or all. `setAside` is text that the reader left out.
  draw(changed = null) {
    if (!this.blocks.length) return;
    const { marks, differing, excluded, setAside = [] } = this.options;
    const [origin, end] = [this.blocks[0].start, this.blocks.at(-1).end];
    const within = (...edges) => edges.map((edge) => Math.max(0, edge - origin));
    // For each character: the passage or exclusion that shows there, and its flags.
    const [owners, flags] = [new Int32Array(end - origin), this.roles.slice(origin, end)];
    const weakestFirst = [...marks].sort((a, b) => strongestFirst(b.passage, a.passage));
    const current = this.marksOf(this.selected);
    const regions = [null, ...excluded, ...weakestFirst, ...current, ...setAside];
    regions.forEach((each, at) => each && owners.fill(at, ...within(each.start, each.end)));
    for (const span of this.disguises) flags.fill(DISGUISE, ...within(...span));
    for (const span of differing) {
      for (let [at, stop] = within(...span); at < stop; at++) flags[at] |= DIFFERS;
    }
    const opened = new Set();
    for (const block of this.blocks) {
      const isDrawn = !changed || changed.some((span) => overlap(span, block));
      const [first, last] = within(block.start, block.end);
      // A mark would blur the indentation of code, so that stays outside it.
      const indent = this.isCode ? this.text.slice(block.start, block.end).match(/^\s*/)[0] : "";
      const pieces = [indent];
      for (let from = first + indent.length, to = from; from < last; from = to) {
        while (to < last && owners[to] === owners[from]) to++;
        const region = regions[owners[from]];
        const opens = !opened.has(region?.passage ?? region);
        opened.add(region?.passage ?? region);
        if (!isDrawn) continue;
        const part = this.text.slice(origin + from, origin + to);
        const content = flaggedText(part, flags.subarray(from, to));
        pieces.push(region ? fill(this.regionNode(region, opens), {}, content) : content);
      }
      if (!isDrawn) continue;
      const isCurrent = current.some((span) => overlap(span, block));
      refill(block.node, pieces).classList.toggle("current", isCurrent);
    }
  }

  regionNode({ reason, passage }, opens) {
    if (reason) {
      const label = REASONS[reason] ?? reason;
      const title = `Not in the score: ${label}`;
      return element("span", { class: "excluded", title, "data-reason": opens && label });
    }
    const { colour, label, title } = this.options.look(passage);
    const [isSelected, isButton] = [passage === this.selected, opens && !!this.options.onpick];
    const node = element("mark", {
      class: `${passage.kind} ${colour}${isSelected ? " selected" : ""}`,
      title,
      role: isButton && "button",
      tabindex: isButton && "0",
      "aria-pressed": isButton && String(isSelected),
      "data-label": opens && label,
    });
    this.passageAt.set(node, passage);
    return node;
  }

  firstMark(passage) {
    const marks = this.marksOf(passage);
    return this.blocks
      .filter((block) => marks.some((mark) => overlap(mark, block)))
      .flatMap((block) => [...block.node.querySelectorAll("mark")])
      .find((mark) => this.passageAt.get(mark) === passage);
  }

  // How far down the window the character at an offset is.
  topOf(offset) {
    const { blocks } = this;
    const block = blocks[bisect(0, blocks.length - 1, (at) => blocks[at].end > offset)];
    const walker = document.createTreeWalker(block.node, NodeFilter.SHOW_TEXT);
    let left = Math.max(0, Math.min(offset, block.end - 1) - block.start);
    while (walker.nextNode() && left >= walker.currentNode.nodeValue.length) {
      left -= walker.currentNode.nodeValue.length;
    }
    const range = new Range();
    range.setStart(walker.currentNode, left);
    range.setEnd(walker.currentNode, left + 1);
    return (range.getClientRects()[0] ?? block.node.getBoundingClientRect()).top;
  }

  // The offset of the first character at or below a height in the window.
  offsetAt(top) {
    const { blocks } = this;
    const isBelow = (at) => blocks[at].node.getBoundingClientRect().bottom > top;
    const { start, end } = blocks[bisect(0, blocks.length - 1, isBelow)];
    return this.isCode ? start : bisect(start, end - 1, (offset) => this.topOf(offset) >= top);
  }
}

function spanStyle(doc, { start, end }) {
  const share = (length) => `${(100 * length) / strings[doc.text].length}%`;
  return { left: share(start), width: share(end - start) };
}

// The document from its start to its end, with a block where each mark lies.
function strip(doc, marks, look, onpick = null) {
  const block = (mark) =>
    element("i", {
      class: `${mark.passage.kind} ${look(mark.passage).colour}`,
      style: spanStyle(doc, mark),
      title: onpick && `${capitalised(kindOf(mark.passage))}, ${placeOf(mark.passage)}`,
      onclick: onpick && (() => onpick(mark.passage)),
    });
  return element(
    "div",
    { class: "strip", role: "img", "aria-label": "Where the passages lie in the document" },
    doc.excluded.map((span) => element("i", { class: "excluded", style: spanStyle(doc, span) })),
    marks.map(block),
  );
}
