import { type Move, Movement, type Point } from '../movement/movement.js';
import { byNumber } from '../movement/tracks.js';
import { plural, quote, type Source } from '../source.js';

interface ScriptNode {
  readonly line: number;
  X_?: number;
  Y_?: number;
  Z_?: number;
}

/** `node_(3)` and `n3` are "3", so that separate files agree. Other variables keep their names. */
export const shortName = (variable: string): string => /^(?:node|n)_?\(?(\d+)\)?$/i.exec(variable)?.[1] ?? variable;

/** The nodes of an ns-2 file, by the variables that hold them, with their places and moves. */
export class ScriptNodes {
  private readonly nodes = new Map<string, ScriptNode>();
  private readonly moves: (Omit<Move, 'node'> & { variable: string })[] = [];

  constructor(private readonly source: Source) {}

  get hasPlaces(): boolean {
    return this.moves.length > 0 || [...this.nodes.values()].some((node) => (node.X_ ?? node.Y_) !== undefined);
  }

  mention(variable: string, line: number): ScriptNode {
    if (!this.nodes.has(variable)) this.nodes.set(variable, { line });
    this.source.limit('nodes', this.nodes.size, line);
    return this.nodes.get(variable)!;
  }

  place(variable: string, axis: 'X_' | 'Y_' | 'Z_', value: number, line: number): void {
    const node = this.mention(variable, line);
    if ((node[axis] ?? value) !== value) this.source.warn(line, 'a position is set twice, and the later one counts');
    node[axis] = value;
  }

  move(variable: string, move: Omit<Move, 'node'>, line: number): void {
    this.mention(variable, line);
    this.moves.push({ ...move, variable });
  }

  /** In numeric order. */
  names(): Map<string, string> {
    const variables = [...this.nodes.keys()];
    const short = variables.map(shortName);
    const names = new Set(short).size === short.length ? short : variables;
    return new Map(
      variables.map((variable, at) => [variable, names[at]!] as const).sort((a, b) => byNumber(a[1], b[1])),
    );
  }

  /** A whole script may leave nodes at ns-2's origin. In a movement file, a node with no place means lost lines. */
  movement(isScript: boolean, declared: number | undefined): Movement {
    const { source } = this;
    const names = this.names();
    const starts = [...names].map(([variable, name]): Point => {
      const { line, X_: x, Y_: y } = this.nodes.get(variable)!;
      if (x !== undefined && y !== undefined) return { x, y };
      if (!isScript || (x ?? y) !== undefined) {
        source.fail(
          line,
          `node ${quote(name)} has no ${x === undefined ? 'X_' : 'Y_'} to start at. Is the file cut off?`,
        );
      }
      source.warn(line, 'put a node that has no position at (0, 0), as ns-2 does', quote(name));
      return { x: 0, y: 0 };
    });
    if (new Set([...this.nodes.values()].map((node) => node.Z_ ?? 0)).size > 1) {
      source.warn(undefined, 'heights (Z_) differ, and are ignored');
    }
    if (declared !== undefined && declared !== names.size) {
      source.warn(undefined, `the file announces ${plural(declared, 'node')} and places ${names.size}`);
    }
    const indices = new Map([...names.keys()].map((variable, at) => [variable, at]));
    const moves = this.moves.map(({ variable, ...move }) => ({ node: indices.get(variable)!, ...move }));
    return new Movement([...names.values()], starts, moves, source.warnings);
  }
}
