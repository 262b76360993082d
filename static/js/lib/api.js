// Calls to the JSON API. Paths are relative to /api/v1/, as in postJson("estimate", request).

const ROOT = document.documentElement.dataset.root;

/** A refusal or an outage. `errors` is the API's list of {field, message}; `status` is 0 with no connection. */
export class ApiError extends Error {
  constructor(status, errors) {
    super(errors[0].message);
    this.status = status;
    this.errors = errors;
  }
}

/** The address with its query, from which blank values are left out. */
export function withQuery(address, query = {}) {
  const given = Object.entries(query).filter(([, value]) => (value ?? "") !== "");
  return given.length ? `${address}?${new URLSearchParams(given)}` : address;
}

export const apiUrl = (path, query) => withQuery(`${ROOT}/api/v1/${path}`, query);

async function send(url, options, read = (response) => response.json()) {
  let response;
  try {
    response = await fetch(url, options);
    if (response.ok) return await read(response);
  } catch {
    throw new ApiError(0, [{ field: "", message: "The server cannot be reached. Check your connection." }]);
  }
  const refusal = await response.json().catch(() => null);
  const fallback = [{ field: "", message: `The server could not answer (error ${response.status}).` }];
  throw new ApiError(response.status, refusal?.errors ?? fallback);
}

const asJson = (body) => ({
  method: "POST",
  headers: { "Content-Type": "application/json" },
  body: JSON.stringify(body),
});

export const getJson = (path, query) => send(apiUrl(path, query));
export const postJson = (path, body) => send(apiUrl(path), asJson(body));
export const postForBlob = (path, body) => send(apiUrl(path), asJson(body), (response) => response.blob());

export function postFile(path, file, query) {
  const body = new FormData();
  body.append("file", file);
  return send(apiUrl(path, query), { method: "POST", body });
}

/**
 * For live controls: `const ask = latestOnly((body) => postJson("estimate", body), show, showError)`, then `ask(body)`.
 * One call is under way at a time and only the newest waits behind it, so answers arrive in order and a
 * dragged slider cannot flood the server. Both handlers get (result, question, isNewest).
 * `ask.cancel()` drops whatever is under way or waiting.
 */
export function latestOnly(call, onAnswer, onError) {
  let waiting = null;
  let current = null;

  async function run() {
    const turn = current;
    const [handle, result] = await call(turn.question).then(
      (answer) => [onAnswer, answer],
      (error) => [onError, error],
    );
    [current, waiting] = [waiting, null];
    const isNewest = !current;
    if (current) run();
    if (!turn.cancelled && (isNewest || handle === onAnswer)) handle(result, turn.question, isNewest);
  }

  function ask(question) {
    if (current) {
      waiting = { question };
    } else {
      current = { question };
      run();
    }
  }

  ask.cancel = () => {
    waiting = null;
    if (current) current.cancelled = true;
  };
  return ask;
}
