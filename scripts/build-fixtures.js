// @ts-check
import { frameworks } from "../e2e/frameworks.js";
import { buildFixtures } from "./fixtures.js";

// node scripts/build-fixtures.js <remix or react-router>, with the tarball that was packed last
buildFixtures(frameworks.filter(({ adapter }) => adapter === process.argv[2]));
