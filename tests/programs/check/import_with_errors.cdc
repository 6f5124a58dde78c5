// A program with errors cannot be imported.
import Broken from "imports/Broken.cdc"  // expect error: imported-program
