// All the frames of one type that one attacker can forge now. A frame is one option for each slot: the claimed sender,
// then each field.

import type { Spelt } from '../../machine/choice-enumerator.js';
import type { Outgoing } from '../../machine/reaction.js';
import { canonical } from '../../machine/values.js';
import { roleOf } from '../../model/fields.js';
import { type NodeId, nodeId } from '../../model/node-id.js';
import { storedOption } from '../../model/repertoire.js';
import { ACTED, GUILTY, type NodeStates, type Transmission } from '../node-states.js';
import { Store } from '../sequence-table.js';
import type { Domain, Option } from './domain.js';
import { type Blank, LazyFrame } from './lazy-frame.js';

export interface FrameTemplate extends Blank {
  /** Equal for equal options. */
  readonly id: number;
  readonly slots: readonly Domain[];
}

/** What a counterexample stores of a forged frame: the option that was taken for each choice. */
export interface Recipe {
  readonly to: unknown;
  readonly as: unknown;
  readonly type: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

export function outgoingOf(template: FrameTemplate, to: NodeId | null, options: readonly Option[]): Outgoing {
  const [forger, as] = [nodeId(template.forger), options[0]!.value as NodeId];
  const frame = new LazyFrame(template, (field) => options[field + 1]!.value).whole();
  return canonical({ frame, to: to ?? undefined, as: as === forger ? undefined : as, forged: true });
}

/** One forged frame, ready to go. */
export class Forgery implements Spelt {
  readonly marks: number;
  #transmission: Transmission | undefined;

  /** `lead` are the picks of its addressee and its type. */
  constructor(
    private readonly all: Forgeries,
    private readonly template: FrameTemplate,
    private readonly to: NodeId | null,
    private readonly options: readonly Option[],
    private readonly lead: readonly number[] = [],
  ) {
    this.marks = roleOf(template.declaration) === 'reply' ? ACTED | GUILTY : ACTED;
  }

  get picks(): number[] {
    return [...this.lead, ...this.options.flatMap(({ picks }) => picks)];
  }

  get recipe(): Recipe {
    const { template, to, options } = this;
    const fields = Object.keys(template.declaration.fields).map((name, i) => [
      name,
      storedOption(options[i + 1]!.value),
    ]);
    return { to, as: options[0]!.value, type: template.type, fields: Object.fromEntries(fields) };
  }

  get transmission(): Transmission {
    this.#transmission ??= this.all.transmissionOf(this.template, this.to, this.options);
    return this.#transmission;
  }
}

/** One frame turns up in the menus of many states, and under many templates. */
export class Forgeries {
  readonly #listed = new Store<Forgery>();
  readonly #transmissions = new Store<Transmission>();

  constructor(private readonly states: NodeStates) {}

  listed(template: FrameTemplate, target: Option, options: readonly Option[], lead: readonly number[]): Forgery {
    const { keys } = this.#listed;
    keys.push(template.id);
    keys.push(target.id);
    for (const { id } of options) keys.push(id);
    for (const pick of lead) keys.push(pick);
    return this.#listed.remembered(() => new Forgery(this, template, target.value as NodeId | null, options, lead));
  }

  transmissionOf(template: FrameTemplate, to: NodeId | null, options: readonly Option[]): Transmission {
    const { keys } = this.#transmissions;
    for (const part of [template.forger, template.type, to]) keys.push(this.states.shapes.idOf(part));
    for (const { id } of options) keys.push(id);
    return this.#transmissions.remembered(() =>
      this.states.transmission(template.forger, outgoingOf(template, to, options)),
    );
  }
}
