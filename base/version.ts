import { version } from "../package.json";

export const AURALIZE_VERSION: string = version;
