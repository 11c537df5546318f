// The library finds node:crypto through this function, so without it WebCrypto does the work.
process.getBuiltinModule = undefined;
