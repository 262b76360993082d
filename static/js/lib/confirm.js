// A form inside an element with data-question is sent only once that question is confirmed.

document.addEventListener("submit", (event) => {
  const question = event.target.closest("[data-question]")?.dataset.question;
  if (question && !confirm(question)) event.preventDefault();
});
