/** The parts of Framework that netcohort uses. Framework ships no types. */

declare module "@observablehq/framework/dist/config.js" {
  export interface Config {
    md: unknown;
    paths(): AsyncIterable<string> | Iterable<string>;
    loaders: {
      find(path: string): {path: string; load(options: object, effects: object): Promise<string>} | undefined;
      getModuleHash(path: string): string;
      getLocalModuleHash(path: string): Promise<string>;
      resolveImportPath(path: string): string;
    };
  }
  export function normalizeConfig(spec: object): Config;
  export function setCurrentDate(date: Date): void;
}

declare module "@observablehq/framework/dist/markdown.js" {
  export function createMarkdownIt(): unknown;
  export function parseMarkdownMetadata(
    source: string,
    options: {md: unknown; path: string}
  ): {title: string | null; data: {draft?: boolean}};
}

declare module "@observablehq/framework/dist/build.js" {
  export class FileBuildEffects {
    constructor(output: string, cache: string, streams: object);
    writeFile(path: string, contents: string | Uint8Array): Promise<void>;
  }
  export function build(options: {config: object}, effects: FileBuildEffects): Promise<void>;
}
