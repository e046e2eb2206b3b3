/** One row of the validation table. Each file in `checks/` exports `run(dataFolder): Promise<Check[]>`. */
export interface Check {
  name: string;
  found: string;
  required: string;
  passed: boolean;
  /** Names the page that states a requirement which the method is known to miss. The row is shown, and fails nothing. */
  knownLimit?: string;
}
