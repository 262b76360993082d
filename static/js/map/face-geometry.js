// The size and direction of a roof face from its corners, seen from above. The first two are the ends of its eaves.

const METRES_PER_DEGREE = 111_319.5; // along the equator
const ECCENTRICITY_SQUARED = 0.00669438; // of WGS 84
const toRadians = (degrees) => (degrees * Math.PI) / 180;

/** Metres east and north of the first corner. */
function flattened(corners) {
  const [origin] = corners;
  const latitude = toRadians(origin.lat);
  const squash = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude) ** 2;
  const east = (METRES_PER_DEGREE * Math.cos(latitude)) / Math.sqrt(squash);
  const north = (METRES_PER_DEGREE * (1 - ECCENTRICITY_SQUARED)) / squash ** 1.5;
  return corners.map(({ lat, lng }) => ({ x: (lng - origin.lng) * east, y: (lat - origin.lat) * north }));
}

/** Positive if a, b, c turn left. */
const turn = (a, b, c) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
const cross = ([a, b], [c, d]) => turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;

/** `corners` are three or more {lat, lng}. The face slopes down across its eaves, away from its own outline. */
export function measureFace(corners) {
  const points = flattened(corners);
  const sides = points.map((point, index) => [point, points[(index + 1) % points.length]]);
  const anticlockwiseArea = sides.reduce((sum, [a, b]) => sum + turn(points[0], a, b), 0) / 2;
  const alongEaves = (Math.atan2(points[1].x, points[1].y) * 180) / Math.PI;
  return {
    ground_area_m2: Math.round(Math.abs(anticlockwiseArea) * 10) / 10,
    azimuth: Math.round(alongEaves + (anticlockwiseArea > 0 ? 90 : -90) + 360) % 360,
    crossesItself: sides.some((side) => sides.some((other) => cross(side, other))),
  };
}
