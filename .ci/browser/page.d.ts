// What the page's scripts share through `window`.

interface ChunkVersion { href: string; section: string; number: string; code: string }
type Chunks = Map<string, ChunkVersion[]>;

interface Tree { key: string; color: "red" | "black" | "plain"; name?: string; children: (Tree | null)[] }
/** A case, the fact that rules out each of the others, and the tree that it leaves. */
interface Step { chunk: string; words: string; ruledOut: [string, string][]; tree: Tree }
interface Problem { words: string; more: string; tree: Tree; steps: Step[] }

type TanglewoodModule = {
  memory: WebAssembly.Memory;
  push(byte: number): void;
  run(): number;
  start(): number;
  length(): number;
};

interface Window {
  hljs?: { configure(options: object): void; getLanguage(name: string): unknown; highlightBlock(code: Element): void };
  tanglewoodModule: string;
  tanglewood: {
    top: URL;
    chunks(): Promise<Chunks>;
    element<Tag extends keyof HTMLElementTagNameMap>(
      tag: Tag,
      properties?: Partial<HTMLElementTagNameMap[Tag]>,
      ...children: (Node | string)[]
    ): HTMLElementTagNameMap[Tag];
    substitute(code: Element, words: Record<string, string>): void;
    /** The code that a chunk runs as, among that of the chunk which uses it. */
    running(known: Chunks, name: string): HTMLElement | undefined;
    glide(from: Element, to: Element): () => void;
    progress: {
      ofProblem(problem: Problem): string[];
      isDone(names: string[]): boolean;
      finish(names: string[]): void;
    };
    /** Absent if the page has no way to run the book's code. */
    run?(words: string[], text: string): Promise<string>;
  };
}
