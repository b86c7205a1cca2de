// The findings, and the small elements that every view is made of.

const findings = JSON.parse(document.getElementById("findings").textContent);
const { documents, pairs, matches, strings, run, skipped, unreadSources, common } = findings;
documents.forEach((doc, id) => (doc.id = id));

const isUnread = (doc) => "error" in doc;
const checkedDocuments = documents.filter((doc) => !isUnread(doc));
const readDocuments = new Map(checkedDocuments.map((doc) => [doc.name, doc]));
const MEMBER = documents.some((doc) => doc.author) ? "author" : "document";
const COLOURS = 8;

// Strings become text nodes. Nothing in the page is ever parsed as markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined || value === false) continue;
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    // The page's policy forbids the style attribute, but not the style object.
    else if (name === "style") Object.assign(node.style, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(3)) if (child) node.append(child);
  return node;
}

function element(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function shape(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function refill(node, ...children) {
  node.replaceChildren();
  return fill(node, {}, children);
}

const numberFormat = new Intl.NumberFormat("en");
const number = (count) => numberFormat.format(count);
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const isWordForWord = ({ kind }) => kind === "verbatim" || kind === "probable";
const kindOf = (passage) => (passage.near ? "near-verbatim" : passage.kind);
const isDisguised = (doc) => !isUnread(doc) && doc.notes.some((note) => note.disguise);
const sourceName = (doc, source) => strings[doc.sources[source].name];
const sourceTitle = (doc, source) => strings[doc.sources[source].label];
const colourOf = (source) => `colour-${(source ?? 0) % COLOURS}`;

// As on the terminal: never 0% for something, nor 100% for less than everything, and a half
// rounds to the even number.
function percent(share) {
  if (share > 1e-9 && share < 0.005) return "<1%";
  if (share >= 0.995 && share < 1) return ">99%";
  const nearest = Math.round(100 * share);
  return `${nearest - ((100 * share) % 1 === 0.5 ? nearest % 2 : 0)}%`;
}

function address(doc, source = null) {
  return `#document-${doc.id + 1}${source === null ? "" : `-source-${source + 1}`}`;
}

function nameOf(name) {
  const cut = name.lastIndexOf("/") + 1;
  const folder =
    cut > 0 && element("span", { class: "folder" }, name.slice(0, cut), element("wbr"));
  return element("bdi", { class: "name", dir: "ltr" }, folder, name.slice(cut));
}

function titleOf(doc) {
  const against = doc.against && [
    element("span", { class: "folder" }, " against "),
    nameOf(doc.against),
  ];
  return [nameOf(doc.label), against];
}

function button(label, onclick, attributes = {}) {
  return element("button", { type: "button", onclick, ...attributes }, label);
}

function tag(label, tone = "") {
  return element("span", { class: `tag ${tone}` }, label);
}

function badge(source) {
  return element("span", { class: `badge ${colourOf(source)}` }, String(source + 1));
}

function sharesText({ verbatim, near, reworded }) {
  return Object.entries({ verbatim, "near-verbatim": near, reworded })
    .filter(([, share]) => share > 1e-9)
    .map(([kind, share]) => `${percent(share)}\u00a0${kind}`)
    .join(", ");
}

function bothShares(shares) {
  return shares.score > 0 && element("span", { class: "shares" }, sharesText(shares));
}

function scoreBar(shares, flagged = shares.flagged) {
  const part = (kind) => element("i", { class: kind, style: { width: `${100 * shares[kind]}%` } });
  return element(
    "span",
    { class: flagged ? "score flagged" : "score" },
    element("b", {}, percent(shares.score)),
    element("span", { class: "bar" }, ["verbatim", "near", "reworded"].map(part)),
    bothShares(shares),
  );
}

function tagsOf(doc) {
  if (isUnread(doc)) return [tag("Not checked", "unread")];
  const remarks = new Set(doc.notes.filter((note) => !note.disguise).map((note) => note.code));
  const isAbove = !pairs || standingOf(doc).score > run.threshold;
  const tags = [
    isFlagged(doc) && tag(isAbove ? "Flagged" : "In a flagged pair", "flagged"),
    isDisguised(doc) && tag("Disguised text", "disguised"),
    ...[...remarks].map((code) => tag(capitalised(code.replaceAll("-", " ")), "remark")),
  ].filter(Boolean);
  return tags.length ? tags : [tag(doc.passages.length ? "Not flagged" : "Nothing found")];
}

function printButton(label) {
  return button(label, () => print(), { class: "screen-only" });
}
