// What every page needs: talking to the server, following long work, and changing the page under the user's hands.

export const byId = (id) => document.getElementById(id);
export const query = () => new URLSearchParams(location.search);

/** Calls `act` with the nearest element that matches, wherever in the page it later appears. */
export function on(type, selector, act) {
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) act(element, event);
  });
}

/** Puts choices in the address, and in the links that lead on from it. An empty one is removed. */
export function choose(changes) {
  const chosen = query();
  for (const [name, value] of Object.entries(changes)) value ? chosen.set(name, value) : chosen.delete(name);
  history.replaceState(null, "", `?${chosen}`);
  for (const link of document.querySelectorAll("#steps li + li a, a[data-follows]")) link.search = location.search;
}

/** What this tab remembers of a scenario through a reload. */
export function remembered(name) {
  const key = JSON.stringify([document.body.dataset.folder, query().get("scenario"), name]);
  return {
    get: () => JSON.parse(sessionStorage.getItem(key)),
    set(value) {
      try {
        sessionStorage.setItem(key, JSON.stringify(value));
      } catch {
        sessionStorage.removeItem(key); // It is too large, and then lasts as long as the page.
      }
    },
  };
}

/** Throws if the server is gone, or has been started again with another token. */
export async function ask(address, options = {}) {
  try {
    const response = await fetch(address, { method: "POST", headers: { accept: "application/json" }, ...options });
    if (!response.ok) throw new Error(response.statusText);
    byId("offline").hidden = true;
    return response;
  } catch (error) {
    if (!options.signal?.aborted) byId("offline").hidden = false;
    throw error;
  }
}

export const showProblem = (html = "") => (byId("problem").innerHTML = html);

export function showPhase(phase) {
  const progress = byId("progress");
  progress.dataset.phase = phase;
  progress.querySelector("progress").removeAttribute("value");
  for (const words of progress.querySelectorAll("[data-in]")) words.hidden = words.dataset.in !== phase;
}

let following = null;

/** Shows long work as it goes. Starting it abandons the last, so an old answer never replaces a newer one. */
export async function follow(path, body, heard = () => {}) {
  following?.abort();
  const { signal } = (following = new AbortController());
  const result = byId("result");
  showPhase("working");
  result.ariaBusy = "true";
  try {
    const response = await ask(path + location.search, { body: JSON.stringify(body), signal });
    for await (const news of lines(response)) {
      if (signal.aborted) return;
      if (news.html ?? news.problem) {
        morph(result, news.html ?? news.problem);
        result.ariaBusy = "false";
      }
      if (news.phase) showPhase(news.phase);
      if (news.share) byId("progress").querySelector("progress").value = news.share;
      if (news.done) showPhase(result.querySelector(".problem") ? "failed" : "idle");
      heard(news);
    }
  } catch {
    if (signal.aborted) return;
    byId("offline").hidden = false;
    showPhase("cancelled");
    heard({ lost: true });
  }
}

async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece; !(piece = await reader.read()).done; ) {
    const whole = (rest + piece.value).split("\n");
    rest = whole.pop();
    yield* whole.map((line) => JSON.parse(line));
  }
  if (rest) yield JSON.parse(rest);
}

export function cancel() {
  following?.abort();
  showPhase("cancelled");
}

/** Makes an element's contents match the HTML, keeping focus, scrolling, open folds and what is being typed. */
export function morph(element, html, isHeld = () => false) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const focused = document.activeElement;
  const typing = focused.matches("input, textarea") && isHeld(focused) && [focused.selectionStart, focused.selectionEnd];
  matchChildren(element, template.content, isHeld);
  const twin = focused.id && document.activeElement !== focused && byId(focused.id);
  if (!twin) return;
  twin.focus(); // The field has moved, as it does when it comes into use.
  if (typing && twin.type !== "range") {
    twin.value = focused.value;
    twin.setSelectionRange(...typing);
  }
}

function matchChildren(old, wanted, isHeld) {
  const ids = new Set([...wanted.children].map((child) => child.id));
  for (const child of [...old.children]) if (child.id && !ids.has(child.id)) child.remove();
  let next = old.firstChild;
  for (const node of [...wanted.childNodes]) {
    const twin = node.id ? [...old.children].find((child) => child.id === node.id) : next;
    if (twin?.nodeName !== node.nodeName || (twin.id || "") !== (node.id || "") || node.nodeName === "IFRAME") {
      old.insertBefore(node, next);
      continue;
    }
    while (next && next !== twin && !next.id) [next] = [next.nextSibling, next.remove()];
    if (twin === next) next = next.nextSibling;
    else old.insertBefore(twin, next);
    match(twin, node, isHeld);
  }
  while (next) [next] = [next.nextSibling, next.remove()];
}

function match(old, wanted, isHeld) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== wanted.nodeValue) old.nodeValue = wanted.nodeValue;
    return;
  }
  const isControl = old.matches("input:not([type=file]), select, textarea");
  const held = isControl && isHeld(old);
  if (held && old.type === "range") return;
  const value = isControl && (held ? old.value : wanted.value);
  for (const { name } of [...old.attributes]) if (name !== "open" && !wanted.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of wanted.attributes) {
    const isUsers = name === "open" && !wanted.querySelector(".wrong");
    if (!isUsers && old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  matchChildren(old, wanted, isHeld);
  if (isControl && old.value !== value) old.value = value;
}

on("click", "#cancel", cancel);
on("click", "[data-language]", (button) => {
  document.cookie = `harvest-language=${button.dataset.language}; max-age=31536000; path=/; samesite=strict`;
  location.reload();
});
// A file that is dropped beside its target would otherwise replace the page.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
