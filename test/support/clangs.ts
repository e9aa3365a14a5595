import { installedClangs } from "../../dist/stages/system/toolchain/clang.js";

// `npm test` installs the oldest and the newest that the system offers: 14 and 22 on Debian 12.
const installed = await installedClangs({});
export const NEWEST = installed[0];
export const OLDEST = installed.at(-1);
if (OLDEST.major === NEWEST.major) throw new Error("the tests need two versions of clang");

/** For CMake. clang compiles the runtime in half the time of g++. */
export const WITH_CLANG = `-DCMAKE_CXX_COMPILER=${NEWEST.path.replace(/clang(?=[^/]*$)/, "clang++")}`;
