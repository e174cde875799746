// The Policies step. Edits wait in this tab until the server says that they are in the file.

import { ask, byId, choose, follow, morph, on, query, remembered, showPhase, showProblem } from "./page.js";

const TYPING_MS = 700;
const RETRY_MS = 2000;
const MOST_UNDONE = 100;

const [stored, pinned] = [remembered("edits"), remembered("pin")];
const waiting = stored.get()?.edits.length ? stored.get() : { revision: byId("bench").dataset.revision, edits: [] };
const earlier = []; // the file's texts, for Undo
let pin = pinned.get();
let file = null; // as the server last saw it
let [sent, isSending, isDue, timer] = [0, false, false, 0];
let [asked, searchingSince] = ["", 0];
let shownPlace = null;

const panel = () => byId("form").firstElementChild;
const samePlace = (one, other) => one.do === other.do && JSON.stringify(one.path) === JSON.stringify(other.path);

function add(edit, delay = 0) {
  const last = waiting.edits.length > sent && waiting.edits.at(-1);
  if (last && samePlace(last, edit) && edit.do !== "rename") waiting.edits.pop();
  waiting.edits.push(edit);
  stored.set(waiting);
  byId("result").ariaBusy = "true";
  showPhase("working");
  clearTimeout(timer);
  timer = setTimeout(sync, delay);
}

/** Sends what is waiting, one request at a time, and shows the form that comes back. */
async function sync() {
  if (isSending) return void (isDue = true);
  clearTimeout(timer);
  [isSending, isDue, sent] = [true, false, waiting.edits.length];
  const search = location.search;
  try {
    const answer = await (await ask(`/policies/edit${search}`, { body: JSON.stringify(waiting) })).json();
    showProblem(answer.problem);
    if (answer.problem) showPhase("failed");
    else take(answer, search === location.search);
  } catch {
    showPhase("failed");
    timer = setTimeout(sync, RETRY_MS);
  }
  [isSending, sent] = [false, 0];
  if (isDue) sync();
}

function take(answer, isSameView) {
  const edits = waiting.edits.slice(0, sent);
  const isForeign = file && answer.before !== file.revision;
  if (isForeign) earlier.length = 0;
  else if (file && answer.revision !== file.revision && !edits.some((edit) => edit.do === "restore")) remember(edits);
  file = { revision: answer.revision, text: answer.text };
  if (answer.state === "saved") {
    waiting.edits.splice(0, sent);
    waiting.revision = answer.revision;
    stored.set(waiting);
  }
  const later = waiting.edits.slice(answer.state === "saved" ? 0 : sent);
  if (isSameView) {
    const isReplaced = isForeign || !edits.length || edits.some((edit) => ["restore", "set"].includes(edit.do));
    const isLater = (field) => field.dataset.edit && later.some((edit) => samePlace(edit, JSON.parse(field.dataset.edit)));
    const isInHand = (field) => field === document.activeElement && (!isReplaced || field.dataset.isTyped);
    morph(byId("form"), answer.html, (field) => isLater(field) || isInHand(field));
    choose({ policy: answer.policy });
    showChosen();
  }
  decorate();
  plan();
}

/** One drag of a slider is one step to undo. */
function remember(edits) {
  const [last, edit] = [earlier.at(-1), edits.at(-1)];
  if (last && edit && samePlace(last.edit, edit) && edit.do === "type" && Date.now() - last.time < 1000) last.time = Date.now();
  else earlier.push({ text: file.text, edit, time: Date.now() });
  if (earlier.length > MOST_UNDONE) earlier.shift();
}

function plan() {
  const question = JSON.stringify([file.revision, query().get("policy"), pin]);
  if (question === asked) return settle();
  // While a slider moves, a quick search is left to finish, or nothing would be drawn until the slider stopped.
  if (Date.now() - searchingSince < 600) return void setTimeout(plan, 20);
  [asked, searchingSince] = [question, Date.now()];
  let phase = "working";
  settle = () => {
    const isBehind = panel().dataset.state !== "saved";
    if (waiting.edits.length && !isBehind) return showPhase("working");
    showPhase(isBehind && phase === "idle" ? "behind" : phase);
    byId("result").ariaBusy = String(isBehind || phase === "working");
  };
  stop = () => ([phase, asked, searchingSince] = ["cancelled", "", 0]);
  follow("/policies/plan", { revision: file.revision, pin }, (news) => {
    if (!("share" in news)) searchingSince = 0;
    if (news.html) decorate();
    if (news.changed || news.lost) {
      stop();
      timer = setTimeout(sync, news.lost ? RETRY_MS : 0);
    } else if (news.phase || news.done) {
      phase = byId("progress").dataset.phase;
      settle();
    }
  });
}

let settle = () => {};
let stop = () => {};

function decorate() {
  const shown = document.querySelector(".plan");
  const binding = JSON.parse(shown?.dataset.binding ?? "[]");
  for (const field of document.querySelectorAll("[data-limit]")) field.classList.toggle("binding", binding.includes(field.dataset.limit));
  byId("undo").disabled = !earlier.length && !waiting.edits.length;
  byId("pin").disabled = !shown || !("pinnable" in shown.dataset);
  byId("unpin").hidden = !pin;
}

/** Scrolls the list of policies, and nothing else, when another is chosen or this one moves. */
function showChosen() {
  const chosen = document.querySelector("ul.policies [aria-pressed=true]");
  const place = chosen && `${chosen.id} ${chosen.offsetTop}`;
  if (chosen && place !== shownPlace) {
    const list = chosen.closest("ul");
    const least = chosen.offsetTop + chosen.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(chosen.offsetTop, Math.max(list.scrollTop, least));
  }
  shownPlace = place;
}

function discard() {
  waiting.edits.length = 0;
  sent = 0;
  stored.set(waiting);
  sync();
}

function setPin(value) {
  pinned.set((pin = value));
  decorate();
  plan();
}

const typed = (field) => ({ ...JSON.parse(field.dataset.edit), value: field.value });
const isName = (field) => JSON.parse(field.dataset.edit).do === "rename";

on("input", "[data-edit]", (field) => (isName(field) ? (field.dataset.isTyped = "1") : add(typed(field), TYPING_MS)));
on("change", "[data-edit]", (field) => {
  delete field.dataset.isTyped;
  if (isName(field)) add(typed(field));
  else if (waiting.edits.length) sync();
});
on("input", "[data-for]", (slider) => {
  const field = byId(slider.dataset.for);
  field.value = slider.value + slider.dataset.unit;
  add(typed(field));
});
on("click", "[data-do]", (button) => {
  if ("select" in button.dataset) choose({ policy: button.dataset.select });
  button.closest("details.menu")?.removeAttribute("open");
  add(JSON.parse(button.dataset.do));
});
on("click", "[data-go]", (button) => {
  choose(JSON.parse(button.dataset.go));
  sync();
});
on("click", "#keep", () => {
  waiting.revision = file.revision;
  sync();
});
on("click", "#discard", discard);
on("click", "#undo", () => (waiting.edits.length ? discard() : add({ do: "restore", path: [""], value: earlier.pop().text })));
on("click", "#pin", () => setPin({ text: file.text, policy: panel().dataset.policy }));
on("click", "#unpin", () => setPin(null));
on("click", "#cancel", () => stop());
on("click", "#again", sync);
// The next step reads the file, so what was just typed goes into it first.
on("click", "#steps a, a[data-follows]", async (link, event) => {
  if (!waiting.edits.length || panel().dataset.state !== "saved" || !byId("offline").hidden) return;
  event.preventDefault();
  for (sync(); isSending; ) await new Promise((resume) => setTimeout(resume, 20));
  if (!waiting.edits.length) location.assign(link.href);
});
// The file may have been changed in another tab or program.
addEventListener("focus", () => asked && sync());
addEventListener("pagehide", () => {
  const field = document.querySelector("[data-is-typed]");
  if (field) add(typed(field));
});

sync();
