// The map repeats the world east and west, so its longitudes run past ±180 and ours do not.

/** Where to draw a point: on the copy of the world nearest to the middle of the map. */
export function onMap(map, { latitude, longitude }) {
  return L.latLng(latitude, longitude + 360 * Math.round((map.getCenter().lng - longitude) / 360));
}

/** The real point under a position on the map, to a tenth of a metre. */
export function fromMap(position) {
  const { lat, lng } = position.wrap();
  return { latitude: Number(Math.max(-90, Math.min(90, lat)).toFixed(6)), longitude: Number(lng.toFixed(6)) };
}
