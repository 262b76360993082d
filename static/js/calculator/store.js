// A JSON object that is changed by paths such as "faces.0.tilt", and tells its listeners.

export const valueAt = (object, path) => path.split(".").reduce((part, key) => part?.[key], object);

/** Whether `path` is `parent` or lies under it. The empty path is the whole object. */
export const isUnder = (path, parent) => !parent || path === parent || path.startsWith(`${parent}.`);

/** A copy with the value set, or without it if the value is null. Untouched parts are shared. */
function withValue(object, [key, ...rest], value) {
  const copy = Array.isArray(object) ? [...object] : { ...object };
  copy[key] = rest.length ? withValue(copy[key], rest, value) : value;
  if (copy[key] == null) delete copy[key];
  return copy;
}

export const withValues = (object, changes) =>
  Object.entries(changes).reduce((changed, [path, value]) => withValue(changed, path.split("."), value), object);

/** The data holds only what was given. In `defaults`, a list's first item stands for all of its items. */
export function createStore(defaults) {
  const listeners = [];
  let data = {};

  function publish(next, paths) {
    data = next;
    for (const listener of listeners) listener(paths);
  }

  const store = {
    data: () => data,
    given: (path) => valueAt(data, path) ?? null,
    standard: (path) => valueAt(defaults, path.replace(/\.\d+\./g, ".0.")) ?? null,
    value: (path) => store.given(path) ?? store.standard(path),
    /** `changes` maps paths to values; null goes back to the default. */
    change: (changes) => publish(withValues(data, changes), Object.keys(changes)),
    replace: (next) => publish(next, [""]),
    subscribe: (listener) => listeners.push(listener),
    /** Listens to changes that may touch `path`. */
    watch(path, listener) {
      listeners.push(
        (paths) => paths.some((changed) => isUnder(changed, path) || isUnder(path, changed)) && listener(),
      );
    },
  };
  return store;
}
