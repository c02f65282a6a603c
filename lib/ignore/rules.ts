// What `--git` or `--gitignore` leaves out.

export interface Rules {
  whySkip(path: string, isFolder: boolean): string | undefined;
  /** The rules that hold in a folder below. */
  within(folder: string): Rules;
}
