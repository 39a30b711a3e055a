// What the kernel and its host both read in the kernel's memory. This file is compiled into each of them.

/** Addresses: the state at hand, the one that it follows, what has been read of its links, and each node's earlier twin. */
export const ROW = 1024;
export const PARENT = 1408;
export const READS = 1792;
export const TWINS = 2048;
/** One integer each: the bits `JUDGES_VIEWS` and on, and those of `NodeStates.reached`. */
export const WATCH = 2176;
export const REACHED = 2180;
/** The kernel's own arrays follow, and from here on the host hands out the memory. */
export const HEAP = 16384;

/** The integers in the record of a node state. Those that start as -1 are asked of the host when first needed. */
export const FLAGS = 0;
export const POPPED = 1;
/** Two states of one form are equal but for the names of their own node and of the relays that they name. */
export const FORM = 2;
/** A hash of the form, which is the same in every run, so that counts of states are too. */
export const COLOUR = 3;
/** The relays that it names, as a mask; and where they start in the lists, times 32, plus their number. */
export const NAMED = 4;
export const NAMES = 5;
/** The number of its first frame, whose record has `FRAME_BYTES`. */
export const FRAME = 6;
/** Its event of hearing, once more. */
export const FIRST_HEARD = 7;
/** Equal for states whose watched views are equal. */
export const VIEW = 9;
/** `GRAPHS` masks of the nodes that it points to. */
export const EDGES = 10;
export const GRAPHS = 4;
/** Whether it has a move or can forge. */
export const MOVES = 14;
export const RECORD_BYTES = 64;

/** The bits of `FLAGS`. The first ones are as in `NodeStates.flags`. */
export const QUEUED = 1;
export const TIMING = 2;
export const ACTED = 4;
export const OVERFLOW = 16;
/** Its only frame is an honest broadcast without data. */
export const MAY_BE_SILENT = 256;

/** The integers in the record of a frame: its events, of which the last two start as -1; its addressee; and its kind. */
export const HEARD = 0;
export const OVERHEARD = 1;
export const FAILED = 2;
export const TO = 3;
export const KIND = 4;
export const FRAME_BYTES = 20;
/** The bits of `KIND`. */
export const CARRIES_DATA = 1;
export const IS_FORGED = 2;
export const TUNNELS = 4;

/** A reaction with several ends stands in the lists: these bits, the number of its states, and those. */
export const STARTS_TIMER = 1;
export const ASKS = 2;

/** The integers in the record of a `Progress`. The first three are as in `Changed`. */
export const WORD = 0;
export const CHANGED_ENDS = 1;
export const NAMES_NODES = 2;
/** Whether the kernel knows all that a transmission can do in it. */
export const IS_PLAIN = 3;
export const HAS_DATA = 4;
/** The flags of nodes under which a step that is no transmission or move may be enabled while frames wait. */
export const OTHERS_IF = 5;
export const MAY_LOSE = 6;
export const MAY_CHANGE = 7;
/** Whether a timer that starts may do so later than the other timers show. */
export const MAY_WAIT = 8;
export const HAS_SLACK = 9;
/** The progress after a loss, after the first data, after a step that is no packet, and once all is quiet. They start as -1. */
export const AFTER_LOSS = 10;
export const AFTER_DATA = 11;
export const AFTER_PAUSE = 12;
export const AFTER_QUIET = 13;
/** A mask for each node. */
export const FLIPS = 16;
export const PROGRESS_BYTES = 192;

/** The bits of `WATCH`. A change of a view, or any step, must be put to the properties at once. */
export const JUDGES_VIEWS = 1;
export const JUDGES_ALL = 2;
/** A check of whole states waits until the state is visited, and may be left out where the edges have no cycle. */
export const JUDGES_LATER = 4;
export const NEEDS_CYCLE = 8;
export const IS_VACUOUS = 16;
export const WATCHES_HAND_OVERS = 32;
export const IS_OVER = 64;

/** The bits of the options of a search. */
export const WITH_TWINS = 1;
export const WITH_SYMMETRY = 2;
export const WITH_SILENCE = 4;
export const WITH_READS = 8;
export const WITH_LATE_CHANGES = 16;
