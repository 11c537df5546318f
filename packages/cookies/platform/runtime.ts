import { platform as chosen } from "#platform";
import type { Platform } from "./platform.js";

/** Uses `node:crypto` or Web Crypto, as the conditions under `imports` in package.json choose. */
export const platform: Platform = chosen;
