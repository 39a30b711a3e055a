import type { Graphs } from '../builder.js';
import { readNetAnim } from '../movement/netanim.js';
import { readSumoFcd } from '../movement/sumo-fcd.js';
import type { Places } from '../movement/tracks.js';
import type { Source } from '../source.js';
import { readGraphml } from './graphml.js';
import { lineOf, nameOf, rootOf } from './xml-tree.js';

/** The root element tells the format. */
export function readXml(source: Source): Graphs | Places {
  const root = rootOf(source);
  const name = nameOf(root);
  if (name === 'graphml' || name === 'gexf') return readGraphml(source, root);
  if (name === 'anim') return readNetAnim(source, root);
  if (name === 'fcd-export') return readSumoFcd(source, root);
  return source.fail(lineOf(source, root), `this XML is <${root.name}>, not GraphML, GEXF, NetAnim or SUMO FCD`);
}
