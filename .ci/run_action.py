"""Runs the shell steps of action.yml in the current folder, as a runner with an empty cache would.

Usage: run_action.py ACTION_FOLDER [INPUT=VALUE]...

It knows only the expressions that the action uses: a name, and conditions of the form `NAME != 'TEXT' && ...`.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import yaml


def holds(condition: str, context: dict[str, str]) -> bool:
    comparisons = [re.fullmatch(r"(\S+) != '(.*)'", part) for part in condition.split(" && ")]
    return all(context.get(comparison[1], "") != comparison[2] for comparison in comparisons)


def expand(text: str, context: dict[str, str]) -> str:
    return re.sub(r"\$\{\{ (\S+) \}\}", lambda found: context[found[1]], text)


def main() -> None:
    folder = Path(sys.argv[1])
    action = yaml.safe_load((folder / "action.yml").read_text())
    inputs = {name: details["default"] for name, details in action["inputs"].items()}
    inputs.update(argument.split("=", 1) for argument in sys.argv[2:])
    context = {f"inputs.{name}": value for name, value in inputs.items()}
    context["github.action_repository"] = "OWNER/pslint"

    with tempfile.TemporaryDirectory() as temporary:
        outputs = Path(temporary, "outputs")
        runner = {
            "GITHUB_ACTION_PATH": str(folder),
            "GITHUB_OUTPUT": str(outputs),
            "GITHUB_WORKSPACE": os.getcwd(),
            "RUNNER_TEMP": temporary,
            "RUNNER_OS": "macOS" if sys.platform == "darwin" else "Linux",
            "RUNNER_ARCH": "X64" if os.uname().machine == "x86_64" else "ARM64",
        }
        for step in action["runs"]["steps"]:
            if "run" not in step or "if" in step and not holds(step["if"], context):
                continue
            print(f"Step: {step['name']}", flush=True)
            outputs.write_text("")
            variables = {name: expand(value, context) for name, value in step.get("env", {}).items()}
            result = subprocess.run(
                ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]],
                cwd=expand(step.get("working-directory", "."), context),
                env={**os.environ, **runner, **variables},
            )
            if result.returncode != 0:
                sys.exit(result.returncode)
            for line in outputs.read_text().splitlines():
                name, value = line.split("=", 1)
                context[f"steps.{step['id']}.outputs.{name}"] = value


if __name__ == "__main__":
    main()
