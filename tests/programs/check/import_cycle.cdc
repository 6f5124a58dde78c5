// A program cannot import itself.
import Loop from "import_cycle.cdc"  // expect error: cyclic-imports

access(all) contract Loop {}
