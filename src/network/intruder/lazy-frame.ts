// A forged frame whose fields are settled only when something reads them.
import { fits } from '../../machine/audit.js';
import type { Program } from '../../machine/reaction.js';
import { filled } from '../../machine/rehearsal/patterns.js';
import { stampedBy } from '../../machine/rehearsal/stamps.js';
import { canonical } from '../../machine/values.js';
import { nearestTo } from '../../model/derivation.js';
import {
  ALL_KEYS,
  covers,
  type Field,
  type Frame,
  type FrameDeclaration,
  inputsOfProof,
  isSigned,
  SIGNED_PART,
} from '../../model/fields.js';
import { standIn } from '../../model/forgery.js';
import { type NodeId, nodeId } from '../../model/node-id.js';
import { OWN_SIGNATURE, type OwnProof, type Pattern, type Stamped } from '../../model/repertoire.js';
import {
  type Hash,
  hash,
  makeSignature,
  type OpenHash,
  type Packet,
  packetKey,
  type Secret,
  type Signature,
  type Token,
} from '../../model/tokens.js';
import { remembered } from '../../support/maps.js';

/** A signature covers a packet by its key. */
type Form = 'sent' | 'signed';

/** A type of frame in one forger's hands. */
export interface Blank {
  readonly forger: number;
  readonly type: string;
  readonly declaration: FrameDeclaration;
  /** What an honest node runs. */
  readonly honest: Program;
}

export class LazyFrame {
  #isWhole = false;
  readonly #names: readonly string[];
  readonly #views = new Map<string, Frame>();
  readonly #ownSignatures = new Map<string, Signature>();

  /** The fields whose values are being worked out from the others. */
  readonly #making = new Set<string>();
  private readonly declaration: FrameDeclaration;
  private readonly forger: NodeId;

  /** `optionOf` gives the option that was taken for a field, by its place in the declaration. */
  constructor(
    private readonly template: Blank,
    private readonly optionOf: (field: number) => unknown,
  ) {
    this.declaration = template.declaration;
    this.forger = nodeId(template.forger);
    this.#names = [...Object.keys(this.declaration.fields), 'type'];
  }

  get arrived(): Frame {
    return this.#view(this.#names, 'sent');
  }

  /** As its forger makes it, with every field read. */
  whole(): Frame {
    this.#isWhole = true;
    return this.#view(this.#names, 'sent');
  }

  #value(name: string, form: Form): unknown {
    if (name === 'type') return this.template.type;
    const at = this.#names.indexOf(name);
    const option = at < 0 ? null : this.optionOf(at);
    if (option === null) return undefined;
    const field = this.declaration.fields[name]!;
    if (typeof option === 'object' && ('pattern' in option || 'stamp' in option))
      return this.#derived(name, field, option as Pattern | Stamped);
    const { item } = field;
    if (item) return Object.freeze((option as unknown[]).map((entry) => this.#made(name, item, entry, 'sent')));
    return this.#made(name, field, option, form);
  }

  /** Of two fields that follow from each other, the one that is asked for first goes without the other. */
  #derived(name: string, field: Field, option: Pattern | Stamped): unknown {
    if (this.#making.has(name)) return undefined;
    this.#making.add(name);
    try {
      if ('pattern' in option) return canonical(filled(option.pattern, (other) => this.#value(other, 'sent')));
      const draft = this.#view(
        this.#names.filter((other) => !option.makes.includes(other)),
        'sent',
      );
      const frame = Object.keys(option.came).length > 0 ? { ...draft, ...option.came } : draft;
      const value = stampedBy(this.template.honest, this.forger, option, frame)[name];
      return canonical(fits(field, value) ? value : standIn(field, this.forger));
    } finally {
      this.#making.delete(name);
    }
  }

  #made(name: string, { kind, times, expected }: Field, option: unknown, form: Form): unknown {
    const held = expected && (option as Partial<OwnProof>).ownProofFrom;
    if (held) {
      const wanted = expected(this.#view(inputsOfProof(this.declaration, name), 'sent') as never, ALL_KEYS);
      return nearestTo(wanted, this.forger, held.inAnyOrder as Token[]);
    }
    if (kind === 'packet' && form === 'signed') return packetKey(option as Packet);
    if (kind === 'hash') {
      // As when a frame is invented: hashes depend on the plain fields, and signatures on both.
      const plain = this.#names.filter(
        (other) => !['hash', 'signature', 'list', 'proof'].includes(this.declaration.fields[other]?.kind ?? ''),
      );
      const missing = (times?.(this.#view(plain, 'sent')) ?? 0) - ((option as Partial<OpenHash>).times ?? 0);
      return hash(option as Secret | Hash, Math.max(missing, 0));
    }
    if (option !== OWN_SIGNATURE) return option;
    return remembered(this.#ownSignatures, name, () => this.#sign(name));
  }

  #sign(name: string): Signature {
    // Of two signatures that claim to cover each other, the first does not.
    const isCircular = (other: string): boolean =>
      this.#names.indexOf(other) > this.#names.indexOf(name) &&
      other !== 'type' &&
      isSigned(this.declaration.fields[other]!) &&
      this.#covered(other).includes(name);
    const covered = this.#covered(name).filter((other) => !isCircular(other));
    return Object.freeze(makeSignature(this.forger, this.#view(covered, 'signed')));
  }

  #covered(name: string): string[] {
    return this.#names.filter((other) => covers(this.declaration, name, other));
  }

  /** Some of the fields. Equal views are one object, so that the forger's own signature verifies with nothing read. */
  #view(names: readonly string[], form: Form): Frame {
    if (this.#isWhole) return Object.fromEntries(names.map((name) => [name, this.#value(name, form)])) as Frame;
    const { fields } = this.declaration;
    const key = `${form} ${names}`;
    let view = this.#views.get(key);
    if (view) return view;

    const keys = names.toSorted();
    const signedParts: Record<string, Frame> = {};
    const signedPart = (name: string): Frame => {
      signedParts[name] ??= this.#view(
        this.#covered(name).filter((other) => names.includes(other)),
        'signed',
      );
      return signedParts[name];
    };
    const get = (name: string): unknown => this.#value(name, form);
    const has = (name: string | symbol): name is string =>
      keys.includes(name as string) && !(fields[name as string]?.optional && get(name as string) === undefined);
    const refuse = (): boolean => false;
    view = new Proxy({} as Frame, {
      get: (target, name) =>
        keys.includes(name as string)
          ? get(name as string)
          : name === SIGNED_PART
            ? signedPart
            : Reflect.get(target, name),
      has: (target, name) => has(name) || name in target,
      ownKeys: () => keys.filter(has),
      getOwnPropertyDescriptor: (_, name) =>
        has(name) ? { get: () => get(name), enumerable: true, configurable: true } : undefined,
      ...{ set: refuse, defineProperty: refuse, deleteProperty: refuse, preventExtensions: refuse },
    });
    this.#views.set(key, view);
    return view;
  }
}
