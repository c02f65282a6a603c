// npm-packlist has no types. These are the parts of its walker that `npm.ts` drives.

declare class Walker {
  constructor(tree: object, options: object);
  path: string;
  tree: object;
  processPackage(done: () => void): void;
  onReadIgnoreFile(name: string, text: string, done: () => void): void;
  filterEntry(name: string, isFolder?: boolean): boolean;
  walkerOpt(name: string, options: object): object;
}

declare const packlist: { Walker: typeof Walker };
export default packlist;
