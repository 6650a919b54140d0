"""Write the sample meshes again. Run: python meshes/regenerate.py"""

from pathlib import Path

from csect.cli.app import run

SAMPLES = {
    "rectangle.msh": "rectangle --set b=2 --set h=1 --size 0.4",
    "tube.vtu": "circular_hollow --set d=100 --set t=10 --size 20",
    "filled_tube.inp": "filled_tube --size 60",
}

if __name__ == "__main__":
    for name, arguments in SAMPLES.items():
        if code := run(["mesh", *arguments.split(), "-o", str(Path(__file__).with_name(name))]):
            raise SystemExit(code)
