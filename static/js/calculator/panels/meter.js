// The visitor's meter file. The server reads it and keeps nothing; its hours live only in this page.

import { latestOnly, postFile } from "../../lib/api.js";
import { byId, el } from "../../lib/dom.js";
import { withUnit } from "../../lib/format.js";

function describe(name, reading) {
  const found = `${name} holds ${withUnit(reading.file_kwh, "kWh")} from ${reading.first_day} to ${reading.last_day}`;
  const remarks = [reading.timing, ...reading.warnings.map((warning) => warning.message)];
  return [
    el("strong", {}, `${found}, which makes ${withUnit(reading.year_kwh, "kWh")} a year.`),
    el(
      "ul",
      {},
      remarks.map((text) => el("li", {}, text)),
    ),
  ];
}

export function createMeter(design, extras) {
  const [status, question] = [byId("meter-status"), byId("meter-question")];
  /** The file in use and the answers given about it, kept to read it again for another time zone. */
  let upload = null;
  let offsetHours = null;

  function say(kind, ...content) {
    status.className = `notice ${kind}`;
    status.replaceChildren(...content);
    question.hidden = true;
  }

  function askVisitor({ field, message, options = [] }, asked) {
    say("");
    const choices = options.map(({ value, label }) => new Option(label, value));
    const reply = el(choices.length ? "select" : "input", { id: "meter-reply" }, choices);
    byId("meter-reply").replaceWith(reply);
    question.querySelector("label").textContent = message;
    question.querySelector("button").onclick = () =>
      read({ ...asked, choices: { ...asked.choices, [field]: reply.value } });
    question.hidden = false;
    reply.focus();
  }

  const send = latestOnly(
    ({ file, choices }) => postFile("meter", file, { ...design.given("location"), ...choices }),
    (reading, asked) => {
      upload = { ...asked, monthsKwh: reading.months_kwh.map(Math.round) };
      design.change({ "household.meter": reading.meter });
      say(reading.warnings.length ? "warning" : "success", ...describe(asked.file.name, reading));
    },
    (error, asked) => {
      const [fault] = error.errors;
      const kept = upload ? ` The results still use ${upload.file.name}.` : "";
      if (error.status === 422 && fault.options) askVisitor(fault, asked);
      else say("error", fault.message + kept);
    },
  );

  function read(next) {
    if (!design.given("location"))
      return say("error", "Choose your place on the map first: the file’s times depend on its time zone.");
    say("", `Reading ${next.file.name}…`);
    send(next);
  }

  function replaceBy(changes) {
    design.change(changes);
    byId("meter-file").focus();
  }

  byId("meter-file").addEventListener("change", ({ target }) => {
    const [file] = target.files;
    target.value = "";
    read({ file, choices: {} });
  });
  byId("meter-remove").addEventListener("click", () => replaceBy({ "household.meter": null }));
  byId("meter-months").addEventListener("click", () =>
    replaceBy({ "household.meter": null, "household.months_kwh": upload.monthsKwh }),
  );
  design.watch("household.meter", () => {
    if (design.given("household.meter")) return;
    upload = null;
    send.cancel();
    say("");
  });

  // A link's note that a meter file is missing holds until the use is given anew.
  for (const use of ["meter", "months_kwh", "monthly_kwh"]) {
    design.watch(`household.${use}`, () => extras.given("meter") && extras.change({ meter: null }));
  }

  return ({ weather }) => {
    if (upload && weather.utc_offset_hours !== offsetHours) read(upload);
    offsetHours = weather.utc_offset_hours;
  };
}
