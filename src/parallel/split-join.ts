/** Takes the steps of one input's splits in order, and tells a listener what one whole read would have told it. */
import type { ReadOptions } from '../api/options.js';
import { Policy } from '../diagnostics/policy.js';
import { SEVERITIES } from '../diagnostics/severity.js';
import type { Diagnostic, Progress, Rejected, Summary } from '../events.js';
import { readSteps, type SplitTask } from './read-split.js';
import {
  type EndStep,
  noCounts,
  type PieceStep,
  type ProgressStep,
  type SplitDiagnostic,
  type Step,
  type Topic,
} from './steps.js';

/** A promise that a callback gives is waited for. */
export interface JoinListener {
  piece?(step: PieceStep): unknown;
  diagnostic?(diagnostic: Diagnostic): unknown;
  rejected?(record: Rejected): unknown;
  progress?(progress: Progress): unknown;
}

/** All that a join knows of the steps that it has had. It is plain JSON. */
export interface JoinState {
  readonly nodes: number;
  /** How many records have gone to the tables, also from earlier inputs. */
  readonly written: number;
  readonly rejected: number;
  readonly counts: Summary['counts'];
  readonly bytes: number;
  /** The subjects of the remarks that are made once, by their group. */
  readonly said: readonly (readonly [group: string, subjects: readonly string[]])[];
}

const START: JoinState = { nodes: 0, written: 0, rejected: 0, counts: noCounts(), bytes: 0, said: [] };

/** Unwinds at the error that is one too many. */
class TooManyErrors extends Error {}

const keyOf = ({ group, subject }: Topic): string => `${group} ${subject}`;

/** The tables outlast an input, and so does what was said of their columns. This is the state to start the next with. */
export function stateForNextInput({ said, written }: JoinState): JoinState {
  return { ...START, written, said: said.filter(([group]) => group.startsWith('output/')) };
}

export class SplitJoin {
  readonly #listener: JoinListener;
  readonly #options: ReadOptions;
  readonly #policy: Policy;
  readonly #counts: ReturnType<typeof noCounts>;
  readonly #said: Map<string, Set<string>>;
  /** The topics that the split in hand was the first to bring. */
  readonly #fresh = new Set<string>();
  #earlierNodes: number;
  #nodesOfSplit = 0;
  #earlierWritten: number;
  #writtenOfSplit = 0;
  #rejected: number;
  #bytes: number;
  #stopped = false;

  /** `options` are those of a plain read. */
  constructor(listener: JoinListener, options: ReadOptions, state = START) {
    this.#listener = listener;
    this.#options = options;
    this.#policy = new Policy(options);
    this.#counts = { ...state.counts };
    this.#said = new Map(state.said.map(([group, subjects]) => [group, new Set(subjects)]));
    this.#earlierNodes = state.nodes;
    this.#earlierWritten = state.written;
    this.#rejected = state.rejected;
    this.#bytes = state.bytes;
  }

  /** After a fatal fault it has one in its `counts`, like the summary of a `ReadError`. */
  get summary(): Summary {
    const [counts, rejected] = [{ ...this.#counts }, this.#rejected];
    const [ok, nodes] = [counts.error + counts.fatal + rejected === 0, this.#earlierNodes + this.#nodesOfSplit];
    return { kind: 'end', ok, nodes, rejected, counts, bytes: this.#bytes, stopped: this.#stopped };
  }

  /** As `state` has it. */
  get written(): number {
    return this.#earlierWritten + this.#writtenOfSplit;
  }

  /** It is good between two splits, and at a checkpoint. */
  get state(): JoinState {
    const { nodes, rejected, counts, bytes } = this.summary;
    const said = [...this.#said].map(([group, subjects]) => [group, [...subjects]] as const);
    return { nodes, written: this.written, rejected, counts, bytes, said };
  }

  /** Whether a fatal fault or the limit has ended the read, so that no later split counts. */
  get isOver(): boolean {
    return this.#stopped || this.#counts.fatal > 0;
  }

  /**
   * Whether the error that is one too many is among these steps. `add` then leaves out the pieces after it, which is
   * exact for lines. A row group, or a file that was written elsewhere, is exact only if the split is `read` again.
   */
  hasLastError(steps: readonly Step[]): boolean {
    const { failFast, maxErrors } = this.#options;
    if (!failFast && maxErrors === undefined) return false;
    const trial = new SplitJoin({}, this.#options, this.state);
    try {
      for (const step of steps) if (step.kind === 'diagnostic') trial.#take(step);
      return false;
    } catch (error) {
      if (!(error instanceof TooManyErrors)) throw error;
      return true;
    }
  }

  /** Takes the next split. It throws what a schema has thrown there, and what the listener throws. */
  add(steps: readonly Step[]): Promise<void> {
    return this.#untilLastError(async () => {
      for (const step of steps) {
        const result = this.#take(step);
        if (result instanceof Promise) await result;
      }
    });
  }

  /** Reads the next split here and now, with nothing held in between. */
  read(task: SplitTask): Promise<void> {
    return this.#untilLastError(() => readSteps(task, (step) => this.#take(step)));
  }

  async #untilLastError(work: () => Promise<void>): Promise<void> {
    try {
      if (!this.isOver) await work();
    } catch (error) {
      if (!(error instanceof TooManyErrors)) throw error;
    }
  }

  #take(step: Step): unknown {
    switch (step.kind) {
      case 'piece':
        return this.#listener.piece?.(step);
      case 'diagnostic':
        this.#nodesOfSplit = step.nodes;
        return this.#diagnostic(step.diagnostic);
      case 'rejected':
        this.#rejected++;
        return this.#listener.rejected?.({ ...step, diagnostics: this.#delivered(step.diagnostics) });
      case 'progress':
        return this.#progress(step);
      case 'end':
        return this.#end(step);
      case 'thrown':
        throw new Error(step.message);
    }
  }

  #diagnostic({ topic, ...found }: SplitDiagnostic): unknown {
    if (topic && !this.#isNew(topic)) return undefined;
    const standing = { errors: this.#counts.error, isHeard: true, isLossUnheard: false };
    const { diagnostic } = this.#policy.escalate({ diagnostic: found, severity: found.severity }, standing);
    this.#counts[diagnostic.severity]++;
    const result = this.#policy.delivers(diagnostic.severity) ? this.#listener.diagnostic?.(diagnostic) : undefined;
    if (diagnostic.severity === found.severity) return result;
    if (!(result instanceof Promise)) throw new TooManyErrors();
    return result.then(() => Promise.reject(new TooManyErrors()));
  }

  /** Takes it as said. */
  #isNew(topic: Topic): boolean {
    const said = this.#said.get(topic.group) ?? new Set();
    if (said.has(topic.subject) || said.size >= (topic.most ?? Infinity)) return false;
    this.#said.set(topic.group, said.add(topic.subject));
    this.#fresh.add(keyOf(topic));
    return true;
  }

  #delivered(diagnostics: readonly SplitDiagnostic[]): Diagnostic[] {
    return diagnostics.flatMap(({ topic, ...diagnostic }) =>
      this.#policy.delivers(diagnostic.severity) && (!topic || this.#fresh.has(keyOf(topic))) ? diagnostic : [],
    );
  }

  #progress({ written, ...progress }: ProgressStep): unknown {
    [this.#nodesOfSplit, this.#writtenOfSplit, this.#bytes] = [progress.nodes, written, progress.bytes];
    return this.#listener.progress?.({ ...progress, nodes: this.#earlierNodes + progress.nodes });
  }

  #end({ nodes, written, stopped, untold }: EndStep): void {
    this.#earlierNodes += nodes;
    this.#earlierWritten += written;
    this.#nodesOfSplit = this.#writtenOfSplit = 0;
    this.#stopped = stopped;
    for (const severity of SEVERITIES) this.#counts[severity] += untold[severity];
    this.#fresh.clear();
  }
}
