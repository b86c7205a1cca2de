// Dropping files on a page, and following a running task. The forms also work without this.

const POLL_MILLISECONDS = 500;
// No student wrote what is in these, and they can be most of a project.
const PASSED_OVER = /^(\..*|node_modules|__pycache__)$/;

/** @typedef {{file: File, path: string}} Chosen */

/**
 * The files in a dropped file or folder.
 * @param {FileSystemEntry} entry
 * @returns {Promise<Chosen[]>}
 */
async function filesIn(entry) {
  if (PASSED_OVER.test(entry.name)) return [];
  if (entry.isFile) {
    const fileEntry = /** @type {FileSystemFileEntry} */ (entry);
    const file = await new Promise((resolve, reject) => fileEntry.file(resolve, reject));
    return [{ file, path: entry.fullPath }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    // A folder's entries come in batches, and the last batch is empty.
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return found;
    for (const child of batch) found.push(...(await filesIn(child)));
  }
}

/** @param {File} file */
function withPath(file) {
  return { file, path: file.webkitRelativePath || file.name };
}

/**
 * @param {HTMLFormElement} form
 * @param {string} text
 */
function tell(form, text, isError = false) {
  const state = /** @type {HTMLElement} */ (form.querySelector(".state"));
  state.textContent = text;
  state.className = isError ? "state message error" : "state";
}

/**
 * @param {HTMLFormElement} form
 * @param {Chosen[]} all
 */
function upload(form, all) {
  const chosen = all.filter(({ path }) => !path.split("/").some((part) => PASSED_OVER.test(part)));
  if (!chosen.length) return tell(form, "There is no file in that.", true);
  if (chosen.reduce((sum, { file }) => sum + file.size, 0) > Number(form.dataset.limit)) {
    return tell(form, "That is too large to add at once. Add it in parts.", true);
  }
  const body = new FormData();
  for (const { file, path } of chosen) body.append("files", file, path);
  const request = new XMLHttpRequest();
  request.open("POST", form.action);
  request.setRequestHeader("Accept", "application/json");
  request.upload.onprogress = ({ loaded, total }) =>
    tell(form, `Copying… ${Math.round((100 * loaded) / total)}%`);
  request.onerror = () => tell(form, "That could not be copied. Is plagcheck still running?", true);
  request.onload = () =>
    request.status < 400 ? showFromTop() : tell(form, request.responseText, true);
  request.send(body);
}

/** Load the page again, where its messages are. */
function showFromTop() {
  history.scrollRestoration = "manual";
  history.replaceState(null, "", location.pathname);
  scrollTo(0, 0);
  location.reload();
}

/** @param {HTMLFormElement} form */
function acceptFiles(form) {
  for (const input of form.querySelectorAll("input")) {
    input.onchange = () => {
      upload(form, [...(input.files ?? [])].map(withPath));
      input.value = "";
    };
    // Files may have been chosen before this script ran.
    if (input.files?.length) input.dispatchEvent(new Event("change"));
  }
  form.ondragover = () => form.classList.add("over");
  form.ondragleave = () => form.classList.remove("over");
}

/**
 * What is dropped beside the places for it is the students' work.
 * @param {DragEvent} event
 */
async function takeDrop(event) {
  event.preventDefault();
  const target = /** @type {Element} */ (event.target);
  const form = target.closest("form.drop") ?? document.querySelector("form.drop");
  if (!(form instanceof HTMLFormElement) || !event.dataTransfer?.files.length) return;
  form.classList.remove("over");
  const entries = [...event.dataTransfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  const plain = [...event.dataTransfer.files].map(withPath);
  try {
    upload(form, entries.length ? (await Promise.all(entries.map(filesIn))).flat() : plain);
  } catch {
    tell(form, "The browser could not read that. Try Choose files.", true);
  }
}

/** @param {HTMLElement} task */
async function follow(task) {
  const stage = /** @type {HTMLElement} */ (task.querySelector("#stage"));
  const bar = /** @type {HTMLProgressElement} */ (task.querySelector("progress"));
  try {
    const response = await fetch(task.dataset.progress ?? "");
    const progress = response.ok ? await response.json() : null;
    // After Cancel the next page is on its way, and a reload would lose its message.
    if (task.dataset.isCancelled) return;
    if (!progress) return showFromTop();
    const count = progress.total ? "" : progress.done ? ` (${progress.done})` : "";
    stage.textContent = progress.stage + count;
    if (progress.total) bar.value = progress.done / progress.total;
    else bar.removeAttribute("value");
  } catch {
    stage.textContent = "plagcheck is not running any more. Start it again: nothing was lost.";
  }
  setTimeout(() => follow(task), POLL_MILLISECONDS);
}

// The cookie has the token now, so it need not stay in the address bar.
if (location.search) history.replaceState(null, "", location.pathname + location.hash);
for (const form of document.forms) if (form.matches(".drop")) acceptFiles(form);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", takeDrop);
document.getElementById("back")?.addEventListener("click", (event) => {
  if (history.length < 2) return;
  event.preventDefault();
  history.back();
});
const task = document.getElementById("task");
task?.addEventListener("submit", () => (task.dataset.isCancelled = "yes"));
if (task) follow(task);
