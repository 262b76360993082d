// Country outlines, painted on canvas tiles so that the world repeats like a street map's.

const SIZE = 256; // of a tile, and of the whole world at zoom 0
const FINE_FROM_ZOOM = 4;
// Closer than this the outlines, which are off by a kilometre or two, would put seaside houses in the sea.
const LAST_OUTLINED_ZOOM = 11;
const COLOURS = { sea: "#d5e5ec", land: "#f6f4ea", border: "#a9b3ab", grid: "#e3e1d5" };

/** A ring that crosses the date line goes on past ±180, and one round the South Pole is closed through it. */
function unbroken(ring) {
  let last = ring[0][0];
  const points = ring.map(([longitude, latitude]) => [(last = longitude + 360 * Math.round((last - longitude) / 360)), latitude]);
  return Math.abs(last - ring[0][0]) > 180 ? [...points, [last, -90], [ring[0][0], -90]] : points;
}

const project = ([longitude, latitude]) => L.CRS.EPSG3857.latLngToPoint(L.latLng(latitude, longitude), 0);

function pathOf(rings) {
  const path = new Path2D();
  for (const ring of rings) ring.map(project).forEach(({ x, y }, index) => path[index ? "lineTo" : "moveTo"](x, y));
  return path;
}

/** Its path is made when first painted: most visitors see a few countries only. */
function shapeOf(polygon) {
  const rings = polygon.map(unbroken);
  const { min, max } = L.bounds(rings.flat());
  let path;
  return { bounds: L.bounds(project([min.x, min.y]), project([max.x, max.y])), path: () => (path ??= pathOf(rings)) };
}

async function loadShapes(url) {
  const world = await (await fetch(url)).json();
  const { features } = topojson.feature(world, world.objects.countries);
  return features.flatMap(({ geometry: { type, coordinates } }) => (type === "Polygon" ? [coordinates] : coordinates)).map(shapeOf);
}

function paintCountries(pen, { x, y, z }, shapes) {
  const scale = 2 ** z;
  const side = SIZE / scale;
  Object.assign(pen, { fillStyle: COLOURS.sea, strokeStyle: COLOURS.border, lineWidth: 0.8 / scale, lineJoin: "round" });
  pen.fillRect(0, 0, SIZE, SIZE);
  pen.fillStyle = COLOURS.land;
  pen.scale(scale, scale);
  for (const worldShift of [-SIZE, 0, SIZE]) {
    const corner = L.point(x * side + worldShift, y * side);
    const tile = L.bounds(corner, corner.add([side, side]));
    pen.save();
    pen.translate(-corner.x, -corner.y);
    for (const { path } of shapes.filter(({ bounds }) => bounds.intersects(tile))) {
      pen.fill(path(), "evenodd");
      pen.stroke(path());
    }
    pen.restore();
  }
}

function paintGrid(pen) {
  pen.fillStyle = COLOURS.land;
  pen.fillRect(0, 0, SIZE, SIZE);
  pen.fillStyle = COLOURS.grid;
  for (let at = 0; at < SIZE; at += SIZE / 8) {
    pen.fillRect(at, 0, 1, SIZE);
    pen.fillRect(0, at, SIZE, 1);
  }
}

export function outlineLayer(coarseUrl, fineUrl) {
  const loading = new Map();

  function shapesFor(zoom) {
    const url = zoom < FINE_FROM_ZOOM ? coarseUrl : fineUrl;
    if (!loading.has(url)) loading.set(url, loadShapes(url).catch(() => (loading.delete(url), null)));
    return loading.get(url);
  }

  const layer = L.gridLayer({ attribution: "Natural Earth", zIndex: 1 });
  layer.createTile = (position, done) => {
    const canvas = document.createElement("canvas");
    const density = Math.min(2, Math.ceil(devicePixelRatio));
    canvas.width = canvas.height = SIZE * density;
    const pen = canvas.getContext("2d");
    pen.scale(density, density);
    Promise.resolve(position.z <= LAST_OUTLINED_ZOOM && shapesFor(position.z)).then((shapes) => {
      if (shapes) paintCountries(pen, position, shapes);
      else paintGrid(pen);
      done(null, canvas);
    });
    return canvas;
  };
  return layer;
}
