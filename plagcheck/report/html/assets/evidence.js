// A passage beside its counterpart, as documents, cases and paper all show it.
//
// A passage's `match` is its other side: a span of a text, which is another document of the report
// or an excerpt of a source. A side is 0 for the passage's own, and 1 for that one.

const NO_SOURCE =
  "The index holds a filter only. It shows that this wording was probably seen, but not where.";
const CREDITS = [
  "Neither quoted nor cited",
  "Cited, not quoted",
  "Quoted, not cited",
  "Quoted and cited",
];
const CONTEXT_CHARACTERS = 200;
const MIN_CODE_ROW_LINES = 6;
const MAX_LINE_SHIFT = 8; // How far from its expected place a line's counterpart is sought.

const creditOf = (passage) => (passage.quoted ? 2 : 0) + (passage.cited ? 1 : 0);
const isCredited = (passage) => creditOf(passage) > 0 || Boolean(passage.citedBy);
const textOn = (passage, side) => (side ? passage.match.text : passage.doc.text);
const documentOn = (passage, side) => (side ? documents[passage.match.doc] : passage.doc);

function placeOf({ page, line, file }) {
  return page ? `page ${page}` : `line ${number(line)}${file ? ` of ${file}` : ""}`;
}

// With the citations, which may credit only a part of it.
function creditText(passage) {
  const { citedBy, quoted } = passage;
  return citedBy ? `${quoted ? "Quoted" : "Not quoted"}; ${citedBy}` : CREDITS[creditOf(passage)];
}

function passageFacts(passage) {
  return [
    capitalised(kindOf(passage)),
    !isWordForWord(passage) && `${percent(passage.similarity)} similar`,
    counted(passage.words, unitOf(passage.doc)),
  ]
    .filter(Boolean)
    .join(", ");
}

const renamesOf = ({ match }) => (match?.renamed ? JSON.parse(strings[match.renamed]) : []);

// The places in a stretch of code of the names that the other side has renamed.
function renamedIn(id, { start, end }, names) {
  const { text, roles } = prepared(id);
  return [...text.slice(start, end).matchAll(/[\p{L}\p{N}_$]+/gu)]
    .filter((found) => names.has(found[0]) && !roles[start + found.index])
    .map((found) => [start + found.index, start + found.index + found[0].length]);
}

// A passage's pairs of sentences, or else the whole of it as one. Each row has a span for each
// side, with the stretches in which it is `differing`. The second is missing without a counterpart.
function rowsOf(passage) {
  const { match, similarity } = passage;
  const sideOf = (start, end, edges) => ({
    start,
    end,
    passage,
    differing: edges.flatMap((edge, at) => (at % 2 ? [] : [[start + edge, start + edges[at + 1]]])),
  });
  const whole = (span, side) => {
    const names = new Set(renamesOf(passage).map((both) => both[side]));
    const differing = names.size ? renamedIn(textOn(passage, side), span, names) : [];
    return { start: span.start, end: span.end, passage, differing };
  };
  passage.rows ??= match?.rows?.map(([start, end, first, last, similarity, added, dropped]) => ({
    similarity,
    sides: [sideOf(start, end, added), first < last && sideOf(first, last, dropped)],
  })) ?? [{ similarity, sides: [whole(passage, 0), match && whole(match, 1)] }];
  return passage.rows;
}

const spansOn = (passage, side) => rowsOf(passage).flatMap(({ sides }) => sides[side] || []);

// Two sentences can have counterparts that overlap. A word there differs only if both lack it.
function differingOn(passage, side) {
  const spans = spansOn(passage, side);
  const lacks = (span, at) => span.differing.some(([start, end]) => start <= at && at < end);
  return spans.flatMap((span) => {
    const others = side ? spans.filter((other) => other !== span && overlap(other, span)) : [];
    const isShared = (at) => others.some((o) => o.start <= at && at < o.end && !lacks(o, at));
    if (!others.length) return span.differing;
    return span.differing
      .flatMap(([start, end]) => Array.from({ length: end - start }, (_, at) => start + at))
      .filter((at) => !isShared(at))
      .map((at) => [at, at + 1]);
  });
}

// What is marked on one side. In the source, counterparts with no word between them make one mark.
function marksOn(passage, side) {
  if (!side) return [{ start: passage.start, end: passage.end, passage }];
  const [text, marks] = [strings[passage.match.text], []];
  for (const { start, end } of merged(spansOn(passage, 1))) {
    const isNext = marks.length && !/[\p{L}\p{N}]/u.test(text.slice(marks.at(-1).end, start));
    if (isNext) marks.at(-1).end = end;
    else marks.push({ start, end, passage });
  }
  return marks;
}

// A stretch of one side of a passage. With a `colour`, the passage is marked in it.
function excerpt(passage, side, span, colour = null) {
  const place = side ? passage.match : passage;
  return new MarkedText(textOn(passage, side), {
    span,
    doc: documentOn(passage, side),
    marks: colour || passage.doc.isCode ? marksOn(passage, side) : [],
    differing: span.differing ?? differingOn(passage, side),
    lineAt: [place.start, place.line ?? 1],
    look: () => ({ colour: colour ?? "plain" }),
  }).node;
}

// The source's side with a little of the text around it, cut at spaces.
function sourceInContext(passage, colour) {
  if (!passage.match) return hint(NO_SOURCE);
  const { text: id, start, end } = passage.match;
  const reach = passage.doc.isCode ? 0 : CONTEXT_CHARACTERS;
  const before = strings[id].slice(Math.max(0, start - reach), start);
  const after = strings[id].slice(end, end + reach);
  const span = {
    start: start - before.replace(/^\S{1,20}\s(?=[^]{150})/, "").length,
    end: end + after.replace(/(?<=[^]{150})\s\S{1,20}$/, "").length,
  };
  const shown = element("blockquote", { class: "context" }, excerpt(passage, 1, span, colour));
  return [shown, renameList(passage)];
}

function renameList(passage) {
  const shown = ([name, other]) => element("code", {}, name, "\u00a0\u2190\u00a0", other);
  const renames = renamesOf(passage).map(shown);
  return renames.length > 0 && hint("Renamed: ", joined(renames, ", "));
}

// The lines of code in a span, each with its `outline`: what stays without names and comments.
function outlinedLines(id, span) {
  const { text, roles, blocks } = prepared(id);
  const isCode = (offset) => ROLES[roles[offset] >> ROLE_SHIFT] !== "comment";
  return blocks
    .filter((line) => overlap(line, span))
    .map(({ start, end }) => {
      const code = text.slice(start, end).replace(/[^]/g, (c, at) => (isCode(start + at) ? c : ""));
      return { start, outline: code.replace(/\w+/g, "_").replace(/\s/g, "") };
    })
    .filter(({ outline }) => outline);
}

// A passage of code, cut into rows where two lines running have the same outlines on both sides.
// As one row, the side with more comments would fall pages behind the other.
function codeRowsOf(passage) {
  const [{ sides, similarity }] = rowsOf(passage);
  const [ours, theirs] = sides.map((span, side) => outlinedLines(textOn(passage, side), span));
  const cuts = [sides.map(({ start }) => start)];
  for (let at = MIN_CODE_ROW_LINES, last = [0, 0]; at + 1 < ours.length; at++) {
    const expected = last[1] + at - last[0];
    const agrees = (there) =>
      there > last[1] && [0, 1].every((n) => ours[at + n].outline === theirs[there + n]?.outline);
    const near = Array.from({ length: MAX_LINE_SHIFT }, (_, by) => [expected + by, expected - by]);
    const there = near.flat().find(agrees);
    if (there === undefined) continue;
    cuts.push([ours[at].start, theirs[there].start]);
    last = [at, there];
    at += MIN_CODE_ROW_LINES - 1;
  }
  return cuts.map((starts, at) => ({
    similarity: at ? null : similarity,
    sides: sides.map((span, n) => ({ ...span, start: starts[n], end: cuts[at + 1]?.[n] ?? span.end })),
  }));
}

// The passage row by row, under a heading for each side. It is cut short after `limit` characters.
function sentenceTable(passage, headings, limit = Infinity) {
  const all = passage.doc.isCode && passage.match ? codeRowsOf(passage) : rowsOf(passage);
  const rows = all.filter(({ sides }) => sides[0].start - passage.start < limit);
  const cell = (span, side) =>
    span
      ? excerpt(passage, side, { ...span, end: Math.min(span.end, span.start + limit) })
      : hint(passage.match ? "No counterpart" : NO_SOURCE);
  const likeness = ({ sides, similarity }) =>
    sides[1] &&
    similarity !== null &&
    (similarity === 1 && passage.kind !== "translated" ? "Identical" : percent(similarity));
  const row = (each) =>
    element(
      "tr",
      {},
      each.sides.map((span, side) => element("td", {}, cell(span, side))),
      element("td", { class: "hint" }, likeness(each)),
    );
  const heads = [...headings, "Similar"].map((label) => element("th", { scope: "col" }, label));
  return [
    element(
      "table",
      { class: "sentences", "aria-label": "The passage beside its counterpart" },
      element("thead", {}, element("tr", {}, heads)),
      element("tbody", {}, rows.map(row)),
    ),
    passage.end - passage.start > limit && hint("Cut short."),
    renameList(passage),
  ];
}

function openingWords({ doc, start, end }) {
  const text = strings[doc.text].slice(start, Math.min(end, start + 200));
  return element("q", { dir: "auto" }, text.replace(/(?<=^[^]{60}\S{0,20})\s[^]*/u, "\u2026"));
}

function legend(shown, docs) {
  const sample = (kind) => {
    const names = new Set(shown.filter((passage) => passage.kind === kind).map(kindOf));
    const label = capitalised([...names].sort().join(" or "));
    return label && element("span", { class: `sample ${kind}` }, label);
  };
  const differs = shown.find(({ kind }) => kind === "reworded" || kind === "paraphrased");
  return element(
    "p",
    { class: "legend" },
    Object.keys(KIND_ORDER).map(sample),
    differs && element("b", {}, differs.doc.isCode ? "Bold: renamed" : "Bold: words that differ"),
    docs.some((doc) => doc.excluded.length) &&
      element("span", { class: "excluded" }, "Not counted"),
    docs.some(isDisguised) && element("span", { class: "disguise" }, "Disguise"),
  );
}

// Previous and next, with the counter between the strip and them.
function stepButtons(noun, step) {
  const arrow = (sign, name, key, by) =>
    button(sign, () => step(by), {
      "aria-label": `${name} ${noun}`,
      title: `${name} ${noun} (${key})`,
    });
  return [arrow("\u2191", "Previous", "p", -1), arrow("\u2193", "Next", "n", 1)];
}

// The way back, the neighbours in the overview's order, and what can be done with the page.
function navigation(noun, neighbours, ...actions) {
  const link = (href, label) => href && element("a", { href }, `${label} ${noun}`);
  const back = hasOverview ? (run.isSet ? "Overview" : "All documents") : noun === "case" && "Back";
  return element(
    "nav",
    { class: "screen-only" },
    back && element("a", { href: "#overview" }, `\u2190 ${back}`),
    element("span", { class: "spacer" }),
    link(neighbours[0], "Previous"),
    link(neighbours[1], "Next"),
    saveButton(),
    actions,
  );
}
