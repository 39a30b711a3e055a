// Longitude and latitude as metres on a plane.
import type { Point } from './movement.js';

/** The mean radius of the earth, in metres. */
const EARTH = 6_371_009;
/** Up to this many metres from its centre, the map is true to 1%. */
export const TRUE_WITHIN = 1_270_000;

const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** The stereographic map around the middle one of these points, which a few far ones cannot move. `x` is the longitude. */
export function projectionFor(points: readonly Point[]): (point: Point) => Point {
  const eastOfFirst = ({ x }: Point): number => ((x - points[0]!.x + 900) % 360) - 180;
  const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1]!;
  const [middle, centre] = [median(points.map(eastOfFirst)), radians(median(points.map(({ y }) => y)))];
  const { sin, cos } = Math;
  return (point) => {
    const [east, north] = [radians(eastOfFirst(point) - middle), radians(point.y)];
    const scale = (2 * EARTH) / Math.max(1 + sin(centre) * sin(north) + cos(centre) * cos(north) * cos(east), 1e-3);
    const y = cos(centre) * sin(north) - sin(centre) * cos(north) * cos(east);
    return { x: scale * cos(north) * sin(east), y: scale * y };
  };
}
