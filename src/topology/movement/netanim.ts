import type { XmlElement } from '@rgrove/parse-xml';
import { GraphBuilder, type Graphs, oneGraph } from '../builder.js';
import { attributeOf, childrenOf, lineOf, nameOf } from '../formats/xml-tree.js';
import type { Source } from '../source.js';
import { numberIn, type Places, Tracks } from './tracks.js';

/** What ns-3 writes for NetAnim. It polls the positions several times a second, so a node stands between two of them. */
export function readNetAnim(source: Source, root: XmlElement): Graphs | Places {
  const [tracks, graph] = [new Tracks(source), new GraphBuilder(source)];
  let [hasWires, isWireless] = [false, false];
  // Older versions have the nodes and links inside <topology>.
  const elements = childrenOf(root).flatMap((each) => (nameOf(each) === 'topology' ? childrenOf(each) : each));
  for (const element of elements) {
    const [name, line] = [nameOf(element), lineOf(source, element)];
    const text = (key: string): string | undefined => attributeOf(element, key);
    const number = (key: string): number => numberIn(source, line, `${key} of <${name}>`, text(key));
    const place = (time: number, x: string, y: string): void =>
      tracks.add(String(number('id')), { time, x: number(x), y: number(y) }, line);
    if (name === 'node') {
      graph.node(String(number('id')), line);
      place(0, 'locx', 'locy');
    } else if (name === 'nu' && text('p')?.toLowerCase() === 'p') place(number('t'), 'x', 'y');
    else if (name === 'nodeupdate' && text('locx') !== undefined) place(number('t'), 'locx', 'locy');
    else if (name === 'link') {
      hasWires = true;
      graph.link(String(number('fromid')), String(number('toid')), line);
    }
    isWireless ||= /^(?:wpr|wpacket)$/.test(name) || /wifi|spectrum|wave/i.test(text('channeltype') ?? '');
  }
  if (hasWires && !isWireless) return oneGraph('netanim', graph.finish());
  if (hasWires) source.warn(undefined, 'left out the wired links: links come from positions alone');
  return tracks.finish('netanim');
}
