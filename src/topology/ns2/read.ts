import { GraphBuilder } from '../builder.js';
import type { Topology } from '../graph.js';
import type { Movement } from '../movement/movement.js';
import type { Source } from '../source.js';
import { trafficOf } from './flows.js';
import { shortName } from './nodes.js';
import { type Aspect, Script } from './script.js';
import { type Marking, spellsOf, type Traffic } from './traffic.js';

/** An ns-2 file: movement, traffic or a whole scenario. A part that needs a run stops only those who ask for it. */
export class Ns2File {
  readonly hasPlaces: boolean;
  readonly hasFlows: boolean;
  readonly hasWires: boolean;

  constructor(
    private readonly source: Source,
    private readonly script: Script,
  ) {
    this.hasPlaces = script.nodes.hasPlaces || script.unknown.has('positions');
    this.hasFlows = script.endpoints.length > 0 || script.unknown.has('flows');
    this.hasWires = script.wires.length > 0 || script.unknown.has('links');
  }

  get format(): string {
    if (this.script.isWhole || (this.hasFlows && (this.hasPlaces || this.hasWires))) return 'ns2-scenario';
    return this.hasFlows ? 'ns2-traffic' : 'ns2-movement';
  }

  /** With `startOnly`, moves that need a run are only worth a warning. */
  movement(startOnly = false): Movement {
    const { script, source } = this;
    this.require('positions');
    if (!this.hasPlaces) source.fail(undefined, `the file gives no node a position${this.elsewhere()}`);
    const moves = script.unknown.get('moves');
    if (!startOnly) this.require('moves');
    else if (moves) source.warn(moves, 'the script computes moves here, so only time 0 is known');
    if (this.hasWires) source.warn(script.wires[0]?.line, 'left out the wired links: links come from positions alone');
    return script.nodes.movement(script.isWhole, script.declaredNodes);
  }

  traffic(): Traffic {
    const { script, source } = this;
    this.require('flows');
    if (!this.hasFlows) source.fail(undefined, `the file has no flows${this.elsewhere()}`);
    return trafficOf(source, script.endpoints, script.nodes.names(), script.isWhole);
  }

  /** The nodes that the script marks as attackers. */
  marking(): Marking {
    const { nodes, marks } = this.script;
    const names = nodes.names();
    // A protocol that every node runs tells none from the others.
    const isEverywhere = marks.made.size > 0 && marks.made.size >= names.size;
    const made = isEverywhere ? [] : [...marks.made.keys()];
    const spells = [...new Set([...made, ...marks.switches.keys()])].flatMap((node) => {
      const switches = [...(made.includes(node) ? [{ time: 0, on: true }] : []), ...(marks.switches.get(node) ?? [])];
      const lasting = spellsOf(switches).filter(({ start, stop }) => start !== stop);
      return lasting.length > 0 ? [[names.get(node) ?? shortName(node), lasting] as const] : [];
    });
    const hint = marks.label
      ? { line: marks.label, cause: 'a label makes no attacker' }
      : isEverywhere && {
          line: [...marks.made.values()][0]!,
          cause: "every node runs a protocol with an attack's name",
        };
    const doubt = marks.doubt ?? (spells.length === 0 && hint);
    return { spells: new Map(spells), ...(doubt && { doubt: `${this.source.file}:${doubt.line}: ${doubt.cause}` }) };
  }

  /** The network of a scenario that has `duplex-link` commands in place of positions. */
  wiredNetwork(): Topology {
    this.require('links');
    const graph = new GraphBuilder(this.source);
    const names = this.script.nodes.names();
    for (const name of names.values()) graph.node(name, undefined);
    for (const { from, to, line, directed } of this.script.wires) {
      graph.link(names.get(from)!, names.get(to)!, line, directed);
    }
    return graph.finish();
  }

  private require(aspect: Aspect): void {
    const line = this.script.unknown.get(aspect);
    if (line === undefined) return;
    const advice = 'Write them out as plain numbers and names';
    this.source.fail(line, `the ${aspect} here are known only by running the script, and it is never run. ${advice}`);
  }

  private elsewhere(): string {
    return /^[ \t]*source\s/m.test(this.source.text) ? '. It loads other files with "source": give those instead' : '';
  }
}

export const readNs2 = (source: Source): Ns2File => new Ns2File(source, new Script(source));
