// The repertoires of a network's attackers, worked out once for each state of their knowledge.

import { honestOf, MOVE } from '../../machine/reaction.js';
import { Interner } from '../../machine/values.js';
import type { FieldKind } from '../../model/fields.js';
import { declarationOf } from '../../model/forgery.js';
import { ModelError } from '../../model/model-error.js';
import type { FieldOptions, Repertoire, Shortcuts } from '../../model/repertoire.js';
import { remembered } from '../../support/maps.js';
import type { NodeStates } from '../node-states.js';
import { inReaction } from '../reactions.js';
import { Domain } from './domain.js';
import type { FrameTemplate } from './frame-template.js';

/** A repertoire in the engine's terms. */
export interface CachedRepertoire {
  readonly to: Domain;
  /** The types of which it can make a frame, in the order of their declaration. */
  readonly templates: readonly FrameTemplate[];
  readonly shortcuts: Shortcuts;
}

export class RepertoireCache {
  readonly #values = new Interner<unknown>();
  readonly #domains = new Interner<Domain>();
  readonly #templates = new Interner<FrameTemplate>();
  readonly #byKnowledge = new Map<number, CachedRepertoire | null>();
  readonly #byLocals = new Map<number | string, CachedRepertoire | null>();

  constructor(private readonly states: NodeStates) {}

  /** `partners` are the other nodes that run the same model. */
  of(row: Int32Array, node: number, partners: readonly number[]): CachedRepertoire | null {
    const { all } = this.states;
    const { program, local } = all[row[node]!]!;
    const key = partners.length === 0 ? local.id : `${local.id} ${partners.map((other) => all[row[other]!]!.local.id)}`;
    let cached = this.#byLocals.get(key);
    if (cached === undefined) {
      const shared = partners.map((other) => all[row[other]!]!.local.value.context);
      const checked = this.states.reactions.program(program);
      const make = (): CachedRepertoire | null => {
        const repertoire = checked.repertoire(local.value, shared);
        return repertoire && this.cached(node, program, repertoire);
      };
      const knowledge = this.states.shapes.idOf([node, local.value.context, shared]);
      cached = remembered(this.#byKnowledge, knowledge, () => inReaction(checked.program, local.value, MOVE, make));
      this.#byLocals.set(key, cached);
    }
    return cached;
  }

  cached(forger: number, program: number, { to, as, frames, shortcuts }: Repertoire): CachedRepertoire | null {
    const attacker = this.states.reactions.program(program).program;
    const [declared, honest] = [attacker.knows!.frames, honestOf(attacker)];
    const templates = Object.keys(declared)
      .filter((type) => Object.hasOwn(frames, type))
      .map((type) => {
        const declaration = declarationOf(declared, type);
        const fields = Object.entries(declaration.fields).map(([name, { kind }]) => {
          if (!frames[type]![name])
            throw new ModelError('bad-frame', `its repertoire lacks the field ${name} of ${type}`);
          return this.#domain(kind, frames[type]![name]);
        });
        const slots = [this.#domain('node', as), ...fields];
        const key = `${forger} ${type} ${slots.map(({ id }) => id)}`;
        return this.#templates.value(key, (id) => ({ id, forger, type, declaration, honest, slots }));
      })
      .filter(({ slots }) => !slots.some((domain) => domain.isEmpty));
    const targets = this.#domain('node', to);
    return templates.length === 0 || targets.isEmpty ? null : { to: targets, templates, shortcuts };
  }

  #domain(kind: FieldKind, options: FieldOptions): Domain {
    const key = [options.likely, options.others, options.lists].map((part) => this.states.shapes.idOf(part ?? null));
    return this.#domains.value(`${kind} ${key}`, (id) => new Domain(id, kind, options, this.#values));
  }
}

/** The picks of a forgery's addressee and type. */
export function leadOf(
  { templates }: CachedRepertoire,
  target: readonly number[],
  template: FrameTemplate,
): readonly number[] {
  return templates.length > 1 ? [...target, templates.indexOf(template)] : target;
}
