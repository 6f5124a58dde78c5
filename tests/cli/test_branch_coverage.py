"""`cvm test --cover-branches`, on a contract whose counts are known in advance."""
import json
import re
import subprocess

from harness import CommandTest

# A comment gives the counts of each decision on its line, in the order in which their ways part, or the number of
# calls of the function that starts there. The tests call `grade` with 95, 70, 70 and 0, and `find` with 1, 1 and 2.
GRADES = """access(all) contract Grades {
    access(all) struct interface Graded {
        access(all) fun grade(_ score: Int): String {       // Grades.Graded.grade 4
            pre { score <= 100 }                            // [4, 0]
        }
        access(all) fun unused(_ flag: Bool): Int {         // Grades.Graded.unused 0
            return flag ? 1 : 2                             // [0, 0]
        }
    }
    access(all) struct Teacher: Graded {
        access(all) fun grade(_ score: Int): String {       // Grades.Teacher.grade 4
            pre { score > 0: "absent" }                     // [3, 1]
            post { result != "" }                           // [3, 0]
            if score > 90 && score != 99 {                  // [1, 2] [1, 2]
                return "A"
            } else if score < 10
                || score == 70 {                            // [2, 0]
                return "B"
            }
            return "C"
        }
    }
    access(all) struct Pupil {
        access(all) let marks: [Int]
        init() { self.marks = [5] }                         // Grades.Pupil.init 3
        access(all) fun first(): Int { return self.marks[0] }  // Grades.Pupil.first 2
    }
    access(all) fun find(_ id: Int): Int {                  // Grades.find 3
        let pupils = {1: Pupil()}
        let count = pupils[id]?.marks?.length ?? 0          // [2, 1] [2, 1] [2, 1]
        let first = pupils[id]?.first()                     // [2, 1]
        switch id {                                         // [2, 0, 1]
            case 1: log("one")
            case 3: log("three")
        }
        switch count {                                      // [1, 2]
            case 0: log("none")
            default: log("some")
        }
        var turns = 0
        while turns < 2 && id == 1 { turns = turns + 1 }    // [5, 2]
        let double = fun (n: Int): Int { return 2 * n }     // <closure> 2
        let never = fun () {}                               // <closure>#2 0
        guard let mark = first else { return -1 }           // [2, 1]
        if let again = first { return double(again) }       // [2, 0]
        return id > 5 ? 1 : mark                            // [0, 0]
    }
}
"""
SETUP = """import Test
import "Grades"
access(all) fun setup() {
    Test.expect(Test.deployContract(name: "Grades", path: "Grades.cdc", arguments: []), Test.beNil())
}
"""
ON_CHAIN = SETUP + """access(all) fun testOnChain() {
    for score in [95, 70, 0] { Test.executeScript(Test.readFile("grade.cdc"), [score]) }
    Grades.find(2)
}"""
DIRECTLY = SETUP + "access(all) fun testDirectly() { Grades.Teacher().grade(70); Grades.find(1); Grades.find(1) }"
ELSE_IF_LINE = 16  # Its decision is on the line before the comment.


def known_counts() -> tuple[list[tuple[int, str, int]], list[tuple[int, list[int]]]]:
    functions, decisions = [], [(ELSE_IF_LINE, [2, 0])]
    for number, line in enumerate(GRADES.splitlines(), 1):
        comment = line.partition("// ")[2]
        decisions += [(number, json.loads(arms)) for arms in re.findall(r"\[.*?\]", comment)]
        if comment and not comment.startswith("["):
            functions.append((number, comment.split()[0], int(comment.split()[1])))
    return functions, sorted(decisions, key=lambda decision: decision[0])


class BranchCoverage(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("flow.json", json.dumps({"contracts": {"Grades": {"source": "Grades.cdc",
                                                                     "aliases": {"testing": "07"}}}}))
        self.write("Grades.cdc", GRADES)
        self.write("grade.cdc", 'import "Grades"\naccess(all) fun main(score: Int): String {\n'
                                "    return Grades.Teacher().grade(score)\n}")
        self.write("a_test.cdc", ON_CHAIN)
        self.write("b_test.cdc", DIRECTLY)
        self.functions, self.decisions = known_counts()

    def lcov(self, *flags: str) -> list[str]:
        self.output("test", "--covercode", "contracts", *flags)
        return (self.folder / "lcov.info").read_text().splitlines()

    def test_lcov_has_the_known_counts(self) -> None:
        branches = []
        for index, (line, arms) in enumerate(self.decisions):
            block = sum(earlier == line for earlier, _ in self.decisions[:index])
            branches += [f"BRDA:{line},{block},{arm},{times if any(arms) else '-'}" for arm, times in enumerate(arms)]
        expected = [*(f"FN:{line},{name}" for line, name, _ in self.functions),
                    *(f"FNDA:{calls},{name}" for _, name, calls in self.functions), "FNF:8", "FNH:6",
                    *branches, "BRF:37", "BRH:27"]
        for flags in (["--jobs", "1"], ["--jobs", "2"], ["-O0"], ["--cover"]):
            with self.subTest(flags):
                lines = self.lcov("--cover-branches", *flags)
                self.assertEqual([line for line in lines if line.startswith(("FN", "BR"))], expected)

    def test_statements_count_as_without_it(self) -> None:
        plain = {line for line in self.lcov("--cover") if line.startswith("DA:")}
        added = {line for line in self.lcov("--cover-branches") if line.startswith("DA:")} ^ plain
        self.assertEqual(added, {"DA:3,4", "DA:6,0", "DA:11,4", "DA:17,2", "DA:28,3"})

    def test_genhtml_accepts_it(self) -> None:
        self.output("test", "--cover-branches")
        made = subprocess.run(["genhtml", "--branch-coverage", "lcov.info", "-o", "html"], cwd=self.folder,
                              capture_output=True, text=True)
        self.assertEqual((made.returncode, made.stderr), (0, ""))
        self.assertIn("7 of 9 functions", made.stdout)
        self.assertIn("27 of 37 branches", made.stdout)

    def test_table(self) -> None:
        self.assertIn("""
File        Lines          Functions     Branches       Missed branches
Grades.cdc  85.2% (23/27)  75.0% (6/8)   73.0% (27/37)  4, 7, 13, 16-17, 32, 45-46
grade.cdc   100.0% (1/1)   100.0% (1/1)  -
Total       85.7% (24/28)  77.8% (7/9)   73.0% (27/37)
Coverage: 85.7% of statements
""", self.output("test", "--cover-branches"))
        self.assertNotIn("Branches", self.output("test", "--cover"))

    def test_json(self) -> None:
        self.output("test", "--cover-branches", "--coverprofile", "cover.json")
        report = json.loads((self.folder / "cover.json").read_text())["coverage"]["Grades.cdc"]
        self.assertEqual([(each["line"], each["name"], each["hits"]) for each in report["functions"]], self.functions)
        self.assertEqual([(each["line"], each["hits"]) for each in report["branches"]], self.decisions)

    def test_a_receiver_that_could_be_walked_twice_counts_once(self) -> None:
        self.write("Grades.cdc", """access(all) contract Grades { init() {
            let rows: [[[Int]]] = [[[1]]]
            let none: Int? = nil
            rows[none ?? 0].append(rows[0][0])
        } }""")
        self.write("a_test.cdc", SETUP + "access(all) fun testNothing() {}")
        self.assertEqual([line for line in self.lcov("--cover-branches", "a_test.cdc") if line.startswith("BRDA")],
                         ["BRDA:4,0,0,0", "BRDA:4,0,1,1"])
