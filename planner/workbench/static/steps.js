// The steps whose choices live in the address: Start, Data, Stock and Advice.

import { ask, byId, choose, follow, morph, on, query, remembered, showProblem } from "./page.js";

const live = byId("live");

function say(text) {
  const notice = Object.assign(document.createElement("p"), { className: "notice stop problem", textContent: text });
  byId("problem").replaceChildren(notice);
}

async function upload(files) {
  const { most, tooLarge, together } = byId("files").dataset;
  if (files.some((file) => file.size > Number(most))) return say(tooLarge);
  const [opened, place] = [new URLSearchParams(), files.length > 1 ? { title: together } : {}];
  document.body.classList.add("uploading");
  try {
    for (const file of files) {
      const answer = await (await ask(`/upload?${new URLSearchParams({ name: file.name, ...place })}`, { body: file })).json();
      if (answer.problem) return showProblem(answer.problem);
      place.into = answer.into;
      opened.append("file", answer.file);
    }
    if (files.length) location.assign(`/open?${opened}`);
  } catch {
    // `ask` has said so.
  } finally {
    document.body.classList.remove("uploading");
  }
}

if (byId("files")) {
  on("change", "#files", (input) => upload([...input.files]).then(() => (input.value = "")));
  addEventListener("dragover", () => document.body.classList.add("dropping"));
  addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    upload([...event.dataTransfer.files]);
  });
}

let queue = Promise.resolve();
let drawn = query(); // the choices that the page's links were made from
const typed = new Map(); // since the last request went

/** Makes the choices one after another, each on top of the last, so that a slow answer undoes none. */
function refresh(changes) {
  live.ariaBusy = "true";
  const turn = (queue = queue.then(async () => {
    const chosen = query();
    for (const [name, values] of changes) {
      chosen.delete(name);
      for (const value of values) chosen.append(name, value);
    }
    typed.clear();
    try {
      const response = await ask(`?${chosen}`, { method: "GET", headers: {} });
      const page = new DOMParser().parseFromString(await response.text(), "text/html");
      history.replaceState(null, "", response.url);
      drawn = query();
      morph(live, page.getElementById("live").innerHTML, (field) => typed.has(field.name));
      morph(byId("steps"), page.getElementById("steps").innerHTML);
      choose(Object.fromEntries(typed));
    } catch {
      // `ask` has said so.
    }
    if (turn === queue) live.ariaBusy = "false";
  }));
  return turn;
}

function changesBy(link) {
  const wanted = new URLSearchParams(link.search);
  const names = [...new Set([...drawn.keys(), ...wanted.keys()])];
  return names.map((name) => [name, wanted.getAll(name)]).filter(([name, values]) => `${values}` !== `${drawn.getAll(name)}`);
}

const showDoubt = () => {
  const row = document.querySelector(".doubted");
  if (row) row.closest(".scroll").scrollTop = row.offsetTop - 150;
};

if (live && "refreshes" in live.dataset) {
  showDoubt();
  on("click", "a[data-live]", (link, event) => {
    event.preventDefault();
    refresh(changesBy(link)).then(showDoubt);
  });
  on("input", "#live input[name]", (field) => {
    typed.set(field.name, field.value);
    choose({ [field.name]: field.value });
  });
  on("change", "#live [name]", (field) => refresh([[field.name, [field.value]]]));
  on("submit", "#next", async (form, event) => {
    event.preventDefault();
    await queue;
    form.action = `/data/next${location.search}`;
    form.submit();
  });
}

function work() {
  const buttons = document.querySelectorAll("[data-download], [data-post], #onward");
  for (const button of buttons) button.disabled = true;
  follow(live.dataset.work, {}, (news) => {
    if (news.form) morph(live, news.form, () => true);
    if (news.done) for (const button of buttons) button.disabled = !document.querySelector("#result iframe, #fitted");
  });
}

/** The choices as they stand, tied to the version of the scenario whose report is shown. */
function shownReport() {
  const chosen = query();
  for (const [name, value] of new FormData(live)) chosen.set(name, value);
  chosen.set("revision", document.querySelector("#result iframe").dataset.revision);
  return chosen;
}

async function withButton(button, address, method, use) {
  button.ariaBusy = "true";
  showProblem();
  try {
    const response = await ask(`${address}?${shownReport()}`, { method });
    const answer = response.headers.has("content-disposition") ? {} : await response.json();
    await (answer.problem ? showProblem(answer.problem) : use(response, answer));
  } catch {
    // `ask` has said so.
  }
  button.ariaBusy = "false";
}

if (live?.dataset.work) {
  const hasStarted = () => "starts" in live.dataset || query().has("fit");
  if (hasStarted()) work();
  if (byId("unsaved")) byId("unsaved").hidden = !remembered("edits").get()?.edits.length;
  on("input", "#live [name]", (field) => choose({ [field.name]: field.value }));
  on("change", "#live [name]:not([data-idle])", () => hasStarted() && work());
  on("click", "#again", work);
  on("submit", "#live", (_, event) => {
    event.preventDefault();
    const button = event.submitter;
    if (button.ariaBusy === "true") return;
    if (button.dataset.download) {
      withButton(button, button.dataset.download, "GET", async (response) => {
        const download = decodeURIComponent(response.headers.get("content-disposition").split("''")[1]);
        Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download }).click();
      });
    } else if (button.dataset.post) {
      withButton(button, button.dataset.post, "POST", (_, answer) => (byId("said").textContent = answer.said));
    } else {
      choose({ fit: "1" });
      work();
    }
  });
}
