import { GraphBuilder, type Graphs, oneGraph } from '../builder.js';
import { recordsOf } from '../formats/records.js';
import type { Source } from '../source.js';
import { numberIn, type Places, Tracks } from './tracks.js';

/** The values of `-s 0 -x 10`. Flags differ by letter case, so a file that was changed to one case has them twice. */
function flagsOf(text: string): (flag: string) => string | undefined {
  const words = text.split(/[\s,;|]+/);
  return (flag) => {
    const at = words.includes(`-${flag}`)
      ? words.indexOf(`-${flag}`)
      : words.findIndex((word) => word.toLowerCase() === `-${flag.toLowerCase()}`);
    return at < 0 ? undefined : (words[at + 1] ?? '');
  };
}

/** The trace for ns-2's animator. It has links if the network is wired, and else positions and moves. */
export function readNam(source: Source): Graphs | Places {
  const [tracks, graph] = [new Tracks(source), new GraphBuilder(source)];
  let [hasWires, isWireless] = [false, false];
  let unplaced: number | undefined;
  for (const { line, text } of recordsOf(source, /^\S[\s,;|]+-[a-z]/i, 'n -t * -s 0 -x 10 -y 20')) {
    const kind = /^.[\s,;|]+-T/.test(text) ? text[0]!.toLowerCase() : text[0];
    isWireless ||= text[0] === 'W' || text[0] === 'w';
    if (kind !== 'n' && kind !== 'l') continue;
    const flag = flagsOf(text);
    const number = (name: string): number => numberIn(source, line, `-${name}`, flag(name));
    const [node, isInitial] = [String(number('s')), flag('t') === '*'];
    if (kind === 'l') {
      hasWires ||= isInitial;
      if (isInitial) graph.link(node, String(number('d')), line);
      else if (/down/i.test(text)) source.warn(line, 'kept a link that goes down later');
      continue;
    }
    graph.node(node, line);
    // Other records of a node change only its colour or label.
    if (flag('x') === undefined) {
      if (isInitial) unplaced ??= line;
      continue;
    }
    const place = { time: isInitial ? 0 : number('t'), x: number('x'), y: number('y') };
    if (isInitial || flag('U') === undefined) tracks.add(node, place, line);
    else {
      const duration = numberIn(source, line, '-T', /.*-T[\s,;|]+([^\s,;|]*)/i.exec(text.slice(6, 500))?.[1]);
      tracks.add(node, { ...place, next: { velocity: { x: number('U'), y: number('V') }, duration } }, line);
    }
  }
  if (hasWires && (!isWireless || unplaced)) return oneGraph('nam', graph.finish());
  if (unplaced) source.fail(unplaced, 'this node has no position, and the file has no links. Is it cut off?');
  if (hasWires) source.warn(undefined, 'left out the wired links: links come from positions alone');
  return tracks.finish('nam');
}
