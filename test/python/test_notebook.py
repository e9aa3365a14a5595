from jupyter_client.manager import run_kernel


def test_the_cell_magic_in_a_kernel():
    with run_kernel() as client:

        def run(cell):
            messages = []
            client.execute_interactive(cell, output_hook=lambda message: messages.append(message["content"]))
            return [
                each.get("data", {}).get("text/plain") or each.get("evalue") or each["text"]
                for each in messages
                if {"data", "evalue"} & {*each} or each.get("name") == "stdout"
            ]

        assert run("%load_ext bindline") == []
        assert (
            run("%%bindline -- -O0\nint twice(int n) { return 2 * n; }\ntemplate <class T> struct Box { T held; };")
            == []
        )
        assert run("twice(4), Box[float](0.5).held") == ["(8, 0.5)"]
        assert run("%%bindline --module later -- -O0\nint twice(int n) { return n + n + 1; }") == []
        assert run("twice(4), later.twice(4)") == ["(8, 9)"]
        assert "expected ';'" in run("%%bindline\nint broken() { return 1 }")[0]

        assert run("%%bindline -- -O0\n#include <iostream>\nint count = 0;\nstruct Step { int by; };") == []
        assert run("step = Step(3)") == []
        assert run("%%bindline -- -O0\nvoid take(Step step) { std::cout << (count += step.by) << '\\n'; }") == []
        assert run("%%bindline -- -O0\nint counted() { return count; }") == []
        assert (run("take(step)"), run("counted()")) == (["3\n"], ["3"])
