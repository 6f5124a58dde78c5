"""The slips of a first day: each gets a warning or an error that says what to do instead."""
import json

from harness import CommandTest, script

SIGN = ("cadence/transactions/sign.cdc", "Hello", "--signer", "emulator-account")
READ = "cadence/scripts/read.cdc"
LEDGER = ("--state", "ledger.db")
PASSING = "import Test\naccess(all) fun testOne() { Test.assert(true) }"


class NewProject(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.output("init")

    def messages(self, *words: str, status: int = 0) -> str:
        return self.call("cvm", *words, status=status).stderr

    def failure_of(self, test: str) -> str:
        file = self.report("test", self.write("slip_test.cdc", test), status=1)["files"][0]
        return str(file["error"] or file["tests"][0]["message"])


class Ledgers(NewProject):
    def test_a_transaction_before_the_deployment_is_warned_of_twice(self) -> None:
        self.assertIn("Guestbook is not deployed in this ledger", self.messages(*SIGN, *LEDGER))
        self.assertIn("comes from a file and not from a deployed contract", self.output("state", *LEDGER))
        self.assertIn("earlier transactions used Guestbook from its file", self.messages("deploy", *LEDGER))

    def test_the_usual_order_gives_no_warning(self) -> None:
        for words in (("deploy", *LEDGER), (*SIGN, *LEDGER), (READ, *LEDGER), SIGN, ("test",)):
            self.assertEqual(self.messages(*words), "", words)

    def test_a_refused_update_points_at_the_file(self) -> None:
        for members, status in (("", 0), ("\naccess(all) let added: Int; init() { self.added = 1 }", 1)):
            self.write("Box.cdc", f"access(all) contract Box {{{members}}}")
            shown = self.messages("deploy", "Box.cdc", "--signer", "0x1", *LEDGER, status=status)
        self.assertIn("--> Box.cdc:2:17", shown)
        self.assertIn("deploy to a new ledger", shown)

    def test_misspelt_names_are_warned_of(self) -> None:
        self.assertIn("there was no ledger 'leger.db'", self.messages(READ, "--state", "leger.db"))
        self.assertIn("for the network `tesnet`", self.messages(READ, "-n", "tesnet"))
        self.assertIn("-I names no folder: nowhere", self.messages(READ, "-I", "nowhere"))
        self.assertEqual(self.messages(READ, "-n", "testnet", "-I", "cadence"), "")


class Tests(NewProject):
    def test_files_that_the_search_overlooks_are_named(self) -> None:
        self.write("test/more_tests.cdc", PASSING)
        self.write("test/test_helpers.cdc", "import Test\naccess(all) fun prepareTest() {}")
        for words in ((), ("test",)):
            self.assertIn("the tests in test/more_tests.cdc were not run", self.messages("test", *words))
        self.assertEqual(self.messages("test", "test", "test/more_tests.cdc"), "")

    def test_a_file_without_tests_says_what_one_is(self) -> None:
        self.assertIn("whose name starts with `test`", self.messages("test", READ))

    def test_a_missing_import_is_suggested(self) -> None:
        self.assertIn("add `import Test`", self.failure_of("access(all) fun testOne() { Test.assert(true) }"))
        self.assertIn("add `import BlockchainHelpers`",
                      self.failure_of("access(all) fun testOne() { getCurrentBlockHeight() }"))

    def test_forcing_the_result_of_a_failed_script_shows_its_error(self) -> None:
        failing = json.dumps(script('panic("out of " .concat("ink"))'))
        run = f"Test.executeScript({failing}, [])"
        self.assertIn("out of ink", self.failure_of(f"import Test\naccess(all) fun testOne() {{ {run}.returnValue! }}"))
        unrelated = f"import Test\naccess(all) fun setup() {{ {run} }}\naccess(all) fun testOne() {{ (nil as Int?)! }}"
        self.assertNotIn("out of ink", self.failure_of(unrelated))

    def test_minting_without_the_system_contracts_aborts(self) -> None:
        self.assertIn("run `cvm deps install`", self.failure_of(
            "import Test\nimport BlockchainHelpers\n"
            "access(all) fun testOne() { mintFlow(to: Test.createAccount(), amount: 1.0) }"))

    def test_a_fresh_clone_ends_with_the_command_that_it_needs(self) -> None:
        self.write("a_test.cdc", 'import "FlowToken"\n' + PASSING)
        self.assertIn("run `cvm deps install` first", self.messages("test", status=1))

    def test_a_source_that_is_gone_is_named(self) -> None:
        (self.folder / "cadence/contracts/Guestbook.cdc").unlink()
        self.assertIn("flow.json names cadence/contracts/Guestbook.cdc as its source",
                      self.failure_of('import "Guestbook"\n' + PASSING))

    def test_an_unknown_kind_of_coverage_counts_as_all(self) -> None:
        outcome = self.call("cvm", "test", "--cover", "--covercode=cadence/contracts")
        self.assertIn("counts as all", outcome.stderr)
        self.assertIn("read.cdc", (self.folder / "lcov.info").read_text())

    def test_a_test_file_is_not_a_script(self) -> None:
        self.assertIn("run the file with `cvm test`", self.messages(self.write("a_test.cdc", PASSING), status=1))


class CommandLines(NewProject):
    def test_words_of_the_flow_cli_lead_to_ours(self) -> None:
        self.assertRefused("did you mean `cvm run FILE`?", "cvm", "scripts", "execute", READ)
        self.assertRefused("did you mean `--signer`?", "cvm", READ, "--authorizer", "0x1")
        self.assertRefused("did you mean `--json`?", "cvm", READ, "-o", "json")

    def test_a_switch_takes_true_and_false(self) -> None:
        self.assertIn("Coverage", self.output("test", "--cover=true"))
        self.assertNotIn("Coverage", self.output("test", "--cover", "--cover=false"))
        self.assertRefused("--cover takes no value", "cvm", "test", "--cover=yes")

    def test_errors_name_the_flag_or_command_that_is_needed(self) -> None:
        self.assertIn("one --signer for each parameter", self.messages(*SIGN[:2], status=1))
        self.assertIn("`cvm deploy`", self.messages("cadence/contracts/Guestbook.cdc", status=1))
        self.assertRefused("cadence is a folder", "cvm", "deploy", "cadence")
        self.assertIn('list it under "contracts" in flow.json',
                      self.messages(self.write("a.cdc", 'import "Counter"\n' + script("")), status=1))

    def test_a_stack_trace_calls_a_transaction_what_its_author_does(self) -> None:
        self.assertIn("\n  at transaction (", self.messages(SIGN[0], "", *SIGN[2:], status=1))

    def test_what_json_forbids_is_named(self) -> None:
        for text, cause in (('{"contracts": {},\n}', "remove the comma"), ("{ // none\n}", "JSON has no comments")):
            self.write("flow.json", text)
            self.assertRefused(cause, "cvm", "deploy")
