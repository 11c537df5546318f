import type { Platform } from "./platform.js";
import { nodePlatform } from "./platform-node.js";
import { webPlatform } from "./platform-web.js";

/** `node:crypto` where the runtime has it, else WebCrypto. */
export const platform: Platform = nodePlatform() ?? webPlatform();
