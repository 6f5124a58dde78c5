"""`cvm deps install`, against a server of its own."""
import gzip
import json
import os
import re
import shutil
import ssl
import subprocess
import threading
from typing import Any

from flow_server import LATEST, SYSTEM, InstallTest, json_reply, reply, sha256
from harness import BIN, ROOT
from terminal import Terminal

LEAF = "access(all) contract Leaf {}\n"
NEW_LEAF = "access(all) contract Leaf { access(all) fun grow() {} }\n"
LEAF_PATH = "imports/00000000000000b2/Leaf.cdc"
TREE = "import Leaf from 0xb2\naccess(all) contract Tree {}\n"
INSTALLED_TREE = 'import "Leaf"\naccess(all) contract Tree {}\n'


def entry(source: str = "mainnet://00000000000000b2.Leaf", **members: Any) -> Any:
    return {"source": source, **members}


class ForestTest(InstallTest):
    def setUp(self) -> None:
        super().setUp()
        self.server.publish(0xa1, "Tree", TREE)
        self.server.publish(0xb2, "Leaf", LEAF)

    def assertInstallNeedsNothing(self) -> None:
        before = self.everything()
        self.server.requests.clear()
        self.install()
        self.assertEqual((self.server.requests, self.everything()), ([], before))

    def assertInstallFails(self, pattern: str, *words: str, status: int = 2) -> None:
        before = self.everything()
        self.assertRegex(self.install(*words, status=status).stderr, pattern)
        self.assertEqual(self.everything(), before)


class Dependencies(ForestTest):
    def test_imports_are_followed_and_recorded(self) -> None:
        self.write_project(dependencies={"Tree": "testnet://0xa1.Tree"})
        report = json.loads(self.install("--json").stdout)
        self.assertEqual(report["installed"], ["imports/00000000000000a1/Tree.cdc", LEAF_PATH])
        self.assertEqual([self.read(path) for path in report["installed"]], [INSTALLED_TREE, LEAF])
        self.assertEqual(self.project()["dependencies"], {
            name: entry(f"testnet://{address}.{name}", hash=sha256(text), block_height=LATEST,
                        aliases={"testnet": address})
            for name, address, text in (("Tree", "00000000000000a1", INSTALLED_TREE),
                                        ("Leaf", "00000000000000b2", LEAF))})
        self.assertInstallNeedsNothing()
        shutil.rmtree(self.cache / "cvm")
        self.assertInstallNeedsNothing()

    def test_only_imports_from_one_address_are_rewritten(self) -> None:
        lines = {"import\tLeaf\r\n  from 0xB2 // é": 'import "Leaf" // é',
                 "import Leaf as Frond from 0xb2": 'import "Frond"',
                 "// reimport Ghost from 0x1z, import Half from": '// reimport "Ghost"z, import Half from',
                 "import Tree, Other from 0xa1": "import Tree, Other from 0xa1", "import Crypto": "import Crypto"}
        self.server.publish(0xc3, "Bush", "\n".join(lines) + "\naccess(all) contract Bush {}")
        self.write_project(dependencies={"Bush": "mainnet://c3.Bush"})
        self.install()
        self.assertEqual(self.read("imports/00000000000000c3/Bush.cdc").split("\n")[:-1], list(lines.values()))
        listed = self.project()["dependencies"]
        self.assertEqual((list(listed), listed["Frond"]["canonical"]), (["Bush", "Leaf", "Frond", "Tree"], "Leaf"))

    def test_the_rest_of_flow_json_keeps_every_byte(self) -> None:
        before = ('\ufeff{\r\n  "z": [1.50, "}\\"\\u00e9"],\r\n  "Dependencies": {\r\n    "Leaf": {\r\n'
                  '      "source": "mainnet://0xb2.Leaf",\r\n      "note" : {}\r\n    }\r\n  }, "a": null }')
        self.write("flow.json", before)
        (self.folder / "flow.json").chmod(0o600)
        self.install()
        added = f'Leaf",\r\n      "hash": "{sha256(LEAF)}",\r\n      "block_height": {LATEST},'
        self.assertEqual(self.read("flow.json"), before.replace('Leaf",', added))
        self.assertEqual((self.folder / "flow.json").stat().st_mode & 0o777, 0o600)

    def test_operands_are_added_to_any_shape_of_file(self) -> None:
        self.server.publish(0xf233dcee88fe0abe, "Burner", "access(all) contract Burner {}")
        for content in ("{}", '{"dependencies":null}', '{\n "contracts": {},\n "dependencies": { }\n}'):
            self.write("flow.json", content)
            self.install("burner", "mainnet://a1")
            self.install("testnet://b2.Leaf", "--name", "Petal")
            listed = self.project()["dependencies"]
            self.assertEqual(list(listed), ["Burner", "Tree", "Leaf", "Petal"])
            self.assertEqual(listed["Burner"]["aliases"], {
                "emulator": "f8d6e0586b0a20c7", "mainnet": "f233dcee88fe0abe", "testnet": "9a0766d93b6608b7"})

    def test_a_hash_of_either_kind_is_accepted_and_left_alone(self) -> None:
        for text in (TREE, INSTALLED_TREE):
            shutil.rmtree(self.folder / "imports", ignore_errors=True)
            self.write_project(dependencies={"Tree": entry("mainnet://a1.Tree", hash=sha256(text), block_height=200),
                                             "Leaf": entry(hash=sha256(LEAF), block_height=200)})
            before = self.read("flow.json")
            self.assertIn("is unchanged", self.install().stdout)
            self.assertEqual(self.read("flow.json"), before)
            self.assertInstallNeedsNothing()

    def test_a_pinned_height_is_used_while_the_node_has_it(self) -> None:
        self.server.publish(0xb2, "Leaf", NEW_LEAF, height=500)
        for pin, flags, text, height in ((200, "", LEAF, 200), (99, "", NEW_LEAF, LATEST),
                                         (901, "", NEW_LEAF, LATEST), (200, "--update", NEW_LEAF, LATEST)):
            self.write_project(dependencies={"Leaf": entry(block_height=pin)})
            self.install(*flags.split())
            recorded = self.project()["dependencies"]["Leaf"]
            self.assertEqual((self.read(LEAF_PATH), recorded["block_height"]), (text, height))

    def test_an_account_is_read_once(self) -> None:
        self.server.publish(0xb2, "Twig", "access(all) contract Twig {}")
        self.write_project(dependencies={name: f"mainnet://b2.{name}" for name in ("Leaf", "Twig")})
        self.install()
        self.assertEqual(len(self.server.requests), 2, self.server.requests)

    def test_an_edited_file_is_restored(self) -> None:
        self.write_project(dependencies={"Leaf": entry()})
        self.install()
        self.write(LEAF_PATH, "edited")
        self.install()
        self.assertEqual(self.read(LEAF_PATH), LEAF)

    def test_one_name_from_two_places(self) -> None:
        self.server.publish(0xd4, "Leaf", LEAF)
        elsewhere = {"Tree": "mainnet://a1.Tree", "Leaf": entry("testnet://d4.Leaf")}
        self.write_project(dependencies=elsewhere)
        self.assertInstallFails("Leaf is testnet.*but Tree asks for mainnet", status=1)
        self.write_project(dependencies={**elsewhere, "Leaf": entry("testnet://d4.Leaf", aliases={"mainnet": "b2"})},
                           contracts={"Tree": "Tree.cdc"})
        self.assertIn("Tree is also under", self.install().stderr)
        self.assertFalse((self.folder / LEAF_PATH).exists())

    def test_imports_are_followed_ten_deep(self) -> None:
        for number in range(12):
            self.server.publish(7, f"C{number}", f"import C{number + 1} from 0x7\naccess(all) contract C{number} {{}}")
        self.write_project(dependencies={"C0": "emulator://07.C0"})
        self.assertIn("C11, which C10 imports", self.install().stderr)
        self.assertEqual(len(self.project()["dependencies"]), 11)

    def test_what_cannot_be_had_is_named(self) -> None:
        for source, cause, status in (("previewnet://b2.Leaf", 'network "previewnet"', 1),
                                      ("mainnet://b2.Root", "has no contract Root", 1),
                                      ("mainnet://ee.Leaf", "status 404: nothing there", 2)):
            self.write_project(dependencies={"Tree": "mainnet://a1.Tree", "X": source})
            self.assertInstallFails(cause, status=status)

    def test_wrong_command_lines(self) -> None:
        for words, cause in ((["--update", "--skip-update-prompts"], "exclude"), (["Nonesuch"], "neither"),
                             (["FlowToken"], "no flow.json"), (["--access-api", "file:///x"], "http://")):
            self.assertInstallFails(cause, *words)
        self.assertRefused("cvm deps install", "cvm", "dependencies")


class ChangedContracts(ForestTest):
    def setUp(self) -> None:
        super().setUp()
        self.server.publish(0xb2, "Leaf", NEW_LEAF, height=500)
        self.write_project(dependencies={"Tree": "mainnet://a1.Tree", "Leaf": entry(hash=sha256(LEAF))})

    def assertUpdated(self) -> None:
        recorded = self.project()["dependencies"]["Leaf"]["hash"]
        self.assertEqual((self.read(LEAF_PATH), recorded), (NEW_LEAF, sha256(NEW_LEAF)))

    def test_without_a_terminal_it_fails_and_says_what_works(self) -> None:
        self.assertInstallFails(f"Leaf has changed.*{sha256(LEAF)}.*{sha256(NEW_LEAF)}.*--update", status=1)
        self.install("--update")
        self.assertUpdated()

    def test_on_a_terminal_it_asks(self) -> None:
        for answer, status in (("", 1), ("y", 0)):
            terminal = Terminal([str(BIN / "cvm"), *self.install_words()], self.folder, dict(os.environ))
            self.addCleanup(terminal.close)
            self.assertRegex(terminal.read_until("[y/N] "), "dependency 1 of 2.*Leaf has changed")
            terminal.type(answer + "\n")
            self.assertEqual((terminal.wait(), (self.folder / "imports").exists()), (status, status == 0))
        self.assertUpdated()

    def test_skipping_prompts_keeps_a_file_only_if_it_has_its_hash(self) -> None:
        self.write(LEAF_PATH, "edited")
        self.assertInstallFails("Leaf has changed", "--skip-update-prompts", status=1)
        self.write(LEAF_PATH, LEAF)
        self.install("--skip-update-prompts")
        self.assertEqual(self.read(LEAF_PATH), LEAF)
        (self.folder / LEAF_PATH).unlink()
        self.install("--skip-update-prompts")
        self.assertUpdated()


class BadReplies(ForestTest):
    def setUp(self) -> None:
        super().setUp()
        self.write_project(dependencies={"Tree": "mainnet://a1.Tree"})

    def test_it_tries_again_when_told_to_wait_or_left_waiting(self) -> None:
        released = threading.Event()
        self.addCleanup(released.set)

        def stall(_: Any) -> None:
            released.wait()

        self.server.mishaps = {"blocks": [reply(429), reply(503)], "b2": [stall]}
        self.install("--timeout", "1")
        self.assertEqual(self.read(LEAF_PATH), LEAF)

    def test_it_gives_up_in_the_end(self) -> None:
        self.server.mishaps = {"b2": [reply(503)] * 9}
        self.assertInstallFails("status 503, after 4 attempts")

    def test_each_is_named_and_changes_nothing(self) -> None:
        bomb = gzip.compress(bytes(65 << 20), compresslevel=1)
        for part, mishap, cause in (
                ("b2", reply(200, b'{"contracts"', length=99), "cut short"),
                ("b2", reply(200, length=1 << 40), "too large"),
                ("b2", reply(200, bomb, Content_Encoding="gzip"), "too large"),
                ("b2", reply(200, b"<html>"), "not JSON"), ("b2", reply(200, b"[" * 100_000), "not JSON"),
                ("b2", json_reply([]), "not an account"), ("b2", json_reply({"contracts": 1}), "not an object"),
                ("b2", json_reply({"contracts": {"Leaf": "a?=="}}), "not in base64"),
                ("b2", json_reply({"message": "\x1b[2J"}, 500), re.escape(r"status 500: \u{1b}[2J")),
                ("b2", reply(302, Location=(self.folder / "flow.json").as_uri()), "cannot download"),
                ("blocks", json_reply([{"header": {"height": "-1"}}]), "no height")):
            with self.subTest(cause):
                self.server.mishaps = {part: [mishap]}
                self.assertInstallFails(cause)

    def test_no_name_leads_out_of_imports(self) -> None:
        for source in ("mainnet://a1.../../Tree", "mainnet://../x.Tree", "mainnet://a1./tmp/Tree"):
            self.write_project(dependencies={"Tree": source})
            self.assertInstallFails("network://address.Name")
        self.write_project()
        self.server.publish(0xe5, "../../Out", LEAF)
        self.assertInstallFails("no contract can have that name", "mainnet://e5", status=1)

    def test_no_link_leads_out_of_imports(self) -> None:
        self.write("outside/Leaf.cdc", "precious")
        folder = (self.folder / LEAF_PATH).parent
        folder.parent.mkdir()
        folder.symlink_to(self.folder / "outside")
        self.assertInstallFails("symbolic link")
        folder.unlink()
        folder.mkdir()
        (folder / "Leaf.cdc").symlink_to(self.folder / "outside/Leaf.cdc")
        self.install()
        self.assertEqual((self.read(LEAF_PATH), self.read("outside/Leaf.cdc")), (LEAF, "precious"))

    def test_installs_may_run_at_once(self) -> None:
        self.pin_system_contracts()
        self.write_project()
        names = [f"C{number}" for number in range(4)]
        for name in names:
            self.server.publish(9, name, f"import Tree from 0xa1\naccess(all) contract {name} {{}}")
        runs = [subprocess.Popen([BIN / "cvm", *self.install_words(f"mainnet://09.{name}")], cwd=self.folder,
                                 stdout=subprocess.DEVNULL) for name in names]
        self.assertEqual([run.wait() for run in runs], [0] * 4)
        self.assertEqual(sorted(self.project()["dependencies"]), [*names, "Leaf", "Tree"])
        self.assertEqual(len(self.everything()), 7)
        self.assertInstallNeedsNothing()


class Connections(ForestTest):
    def test_a_certificate_must_be_trusted(self) -> None:
        certificate = self.cache / "certificate.pem"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                        "-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", f"{certificate}.key",
                        "-out", certificate], check=True, capture_output=True)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate, f"{certificate}.key")
        self.serve(context)
        self.server.publish(0xb2, "Leaf", LEAF)
        self.write_project(dependencies={"Leaf": entry()})
        self.assertInstallFails("certificate")
        self.set_variables(CURL_CA_BUNDLE=str(certificate))
        self.install()
        self.assertEqual(self.read(LEAF_PATH), LEAF)

    def test_a_proxy_is_used(self) -> None:
        self.write_project(dependencies={"Leaf": entry()})
        self.set_variables(http_proxy=self.server.url, no_proxy="", NO_PROXY="")
        self.install()
        self.assertEqual(self.server.requests[0], f"{self.server.url}/v1/blocks?height=sealed")


class SystemContracts(ForestTest):
    def test_they_need_no_project_and_come_once(self) -> None:
        self.pin_system_contracts()
        count = len(list(SYSTEM.iterdir()))
        self.assertIn(f"{count} downloaded", self.install().stdout)
        self.assertInstallNeedsNothing()
        next(self.cache.rglob("Burner.cdc")).write_text("damaged")
        self.assertIn(", 1 downloaded", self.install().stdout)

    def test_the_cache_is_at_home_by_default(self) -> None:
        self.pin_system_contracts()
        self.set_variables(XDG_CACHE_HOME="relative", HOME=str(self.cache))
        self.install()
        self.assertEqual((len(list(self.cache.glob(".cache/cvm/**/Burner.cdc"))), self.everything()), (1, {}))

    def test_the_usual_pins_refuse_another_text_and_the_project_is_still_installed(self) -> None:
        lines = (ROOT / "host/dependencies/pins/system_contracts.txt").read_text().splitlines()
        name, pinned, place = next(line for line in lines if line and not line.startswith("#")).split()
        self.server.files[f"/{place}"] = LEAF
        self.write_project(dependencies={"Leaf": entry()})
        refusal = self.call("cvm", *self.install_words()[:-2], status=2).stderr
        self.assertRegex(refusal, f"{name} must have the hash {pinned}, and this has {sha256(LEAF)}")
        self.assertEqual((list(self.cache.rglob(f"{name}.cdc")), self.read(LEAF_PATH)), ([], LEAF))

    def test_a_faulty_list_of_pins_is_named(self) -> None:
        for line, cause in (("Burner abc o/r/c/p", "line 2 must have"), (f"../x {'0' * 64} p", "no system contract")):
            self.pins.write_text(f"# Mine.\n{line}\n")
            self.assertInstallFails(cause)
