# SPDX-License-Identifier: GPL-3.0-or-later
"""Chooses the parts of a link from its options, and checks their needs against their gives."""
from collections.abc import Iterable
from functools import partial
from types import SimpleNamespace
from typing import Any

from ... import mimosm_python as blocks
from ..identity import Own
from ..link import Choice
from ..metrics import METRICS
from ..parts import grids, trellis
from ..registry import PARTS, Part, Spec
from .options import OPTIONS
from .values import DETECTOR_SLOTS

# The order in which parts are made.
_SLOTS = (
    *("link", "sender", "grid", "channel", "feedback", "precoder", "interference", "impairment"),
    *("estimator", "rejecter", "receiver", "modem", "code"),
)
FLAGS = {"link": "--link", "grid": "--grid", "channel": "--channel", "precoder": "--precoder"}
FLAGS |= {"estimator": "--estimator", "rejecter": "--irc", "receiver": "--detector"}
FLAGS |= {"modem": "--modem", "impairment": "--impairment", "code": "--coding"}
_ALWAYS = {"bits", "tx", "rx", "noise_var", "seed", "rng", "trials"}

# What to say of a need that no part gives. One that starts with "no" is met by absence.
_UNMET = {
    "codebook": "needs a --codebook, and not a --code or DSM",
    "trellis": "needs a --code",
    "pilots": "needs a --grid, such as lte or psam",
    "no pilots": "does not go with a --grid, whose subcarrier_spacing and symbol_time set it",
    "lte": "needs --grid lte, whose next cell_id is the neighbour",
    "frames": "needs a --grid",
    "time": "needs a --grid",
    "no frames": "has its own frames, so it takes no --grid",
    "subcarriers": "does not apply to CB-DFB, DSM or a joint receiver without a --grid, which have "
    "one carrier",
    "statistics": "describes drawn fading, and statistics do not apply to a --channel-file",
    "jakes": "needs Rayleigh fading, and no --channel-file, CDL profile or --channel of your own",
    "cdl": "needs a CDL channel, such as --profile cdl-c",
    "no cdl": "does not apply to a CDL channel, where it follows from --base and --terminal",
    "measured": "needs a --channel-file",
    "channel": "needs the true channel, which the --modem and a --link of your own do not give",
    "motion": "with a --precoder needs a --grid, or else it and --feedback-delay go together",
    "doppler": "and --doppler go together",
    "interference": "needs --irc or --sir",
    "lmmse": "needs the estimator lmmse, as in --estimator lmmse",
    "csi": "needs a --detector that takes a channel estimate",
    "coherent": "needs a --detector that takes a channel estimate, or a --precoder; the robust "
    "detector, CB-DFB, DSM, the joint receivers and the --modem make their own",
    "estimate": "needs a channel estimate, which this --detector or link keeps to itself",
    "symbols": "needs --irc",
    "diagonal": "needs --precoder zf or mmse",
    "known": "needs a --precoder",
    "precoder": "needs a --precoder",
    "no precoder": "does not go with a --precoder",
    "no rejecter": "takes the antennas as they are, so of --irc it goes with none only; to it the "
    "interference is noise",
    "modem": "needs a --modem",
    "no modem": "does not apply to the --modem, which has its own frames and receivers",
}


def _sender(options: SimpleNamespace, picks: dict[str, Any]) -> Choice:
    if "code" in picks:
        name = picks["code"]
        code = name.value if isinstance(name, Own) else blocks.trellis_code(name)
        label = str(name) if isinstance(name, Own) else code.name
        make = partial(trellis.encode, code=code)
        return Choice(Spec(label), Part("sender", label, make, gives=("trellis",)))
    name = picks["codebook"]
    if isinstance(name, Spec):
        return _named(name, "sender")
    if not isinstance(name, Own) and name.strip().lower().startswith("dsm"):
        dsm = PARTS["sender"]["dsm"]
        return Choice(Spec.parse(name, {name.partition(":")[0].strip().lower(): dsm}), dsm)
    book = name.value if isinstance(name, Own) else blocks.codebook(name)
    label, kinds = str(name) if isinstance(name, Own) else book.name, ["codebook"]
    kinds += ["orthogonal"] * bool(book.code_symbols) + ["smx"] * book.name.startswith("smx")
    return Choice(Spec(label), Part("sender", label, lambda _: book, gives=tuple(kinds)))


def _named(spec: Spec | str, *slots: str) -> Choice:
    """From the first of these slots that has the name."""
    spec = Spec(spec) if isinstance(spec, str) else spec
    return Choice(
        spec, spec.own or next(PARTS[s][spec.name] for s in slots if spec.name in PARTS[s])
    )


class Assembly:
    """The parts of one link. `picks` has one value of each option that gives a curve each."""

    def __init__(self, options: SimpleNamespace, picks: dict[str, Any]) -> None:
        self.options, self.picks = options, picks
        self.chosen: dict[str, Choice] = {}
        self.used = {"link", "codebook", "code"}  # the options that it has looked at
        if "link" in picks:
            self.chosen["link"] = _named(picks["link"])
        else:
            self.chosen["sender"] = _sender(options, picks)
            self._choose()
        if options.coding and str(options.coding).lower() != "none" and not options.modem:
            usual = Spec("convolutional", {"rate": options.coding})
            code = options.coding if isinstance(options.coding, Spec) else usual
            self.chosen["code"] = _named(code, *["iterated code"] * self._code_detects, "code")
        self.chosen = {slot: self.chosen[slot] for slot in _SLOTS if slot in self.chosen}

    @property
    def gives(self) -> set[str]:
        return {fact for choice in self.chosen.values() for fact in choice.part.gives}

    @property
    def needs(self) -> set[str]:
        return {fact for choice in self.chosen.values() for fact in choice.part.needs}

    @property
    def _frame_owner(self) -> Part | None:
        return next((choice.part for choice in self.chosen.values() if choice.part.frame), None)

    @property
    def _code_detects(self) -> bool:
        """Its receiver has a detector within it."""
        code = self.options.coding
        if not isinstance(code, Spec) or code.own:
            return False
        return code.name == "multilevel" or bool({"passes", "reestimate"} & set(code.options))

    def _put(self, slot: str, spec: Spec | str | None) -> None:
        if spec:
            self.chosen[slot] = _named(spec, slot)

    def _take(self, key: str) -> Any:
        self.used.add(key)
        return self.picks.get(key)

    def _receiver(self, spec: Spec | str) -> None:
        options, lmmse = self.options, any(e.name == "lmmse" for e in self.options.estimator or ())
        first = ["modem receiver"] * bool(options.modem) + ["decoder"] * ("trellis" in self.gives)
        first += [] if options.grid and (lmmse or not options.estimator) else ["coherent receiver"]
        self.chosen["receiver"] = _named(spec, *first, *DETECTOR_SLOTS)

    def _choose(self) -> None:
        options = self.options
        self._put("modem", options.modem)
        self._put("precoder", self._take("precoder"))
        self._put("feedback", "feedback" if "precoder" in self.chosen else None)
        self._put("channel", options.channel)
        self._put("impairment", options.impairment)
        rejecter = self._take("irc")
        self._put("interference", "interferers" if rejecter or options.sir is not None else None)
        self._put("rejecter", rejecter)
        if "soft_bits" not in self.gives and self._take("detector"):
            self._receiver(self.picks["detector"])
        self._choose_grid()
        if "interference" in self.chosen and (not rejecter or str(rejecter) == "none"):
            takes_csi = "csi" in self.needs or "soft_bits" not in self.gives
            can = takes_csi and "pilots" in self.gives and "no rejecter" not in self.needs
            self.chosen.pop("rejecter", None)
            self._put("rejecter", (rejecter or "moving") if can and options.n_rx > 1 else None)
        if "soft_bits" not in self.gives:
            self._receiver(self._usual_receiver())
        if {"csi", "lmmse", "estimate"} & self.needs - self.gives and not options.modem:
            usual = "lmmse" if "pilots" in self.gives else "perfect"
            self._put("estimator", self._take("estimator") or usual)

    def _choose_grid(self) -> None:
        options = self.options
        owner = self._frame_owner
        moves = "doppler" in options.given or options.doppler or options.phase_ramp
        if options.grid and (not owner or "trellis" in owner.needs):
            self.used.add("grid")
            self._put("grid", options.grid)
        elif owner and owner.frame:
            self.chosen["grid"] = Choice(Spec(""), Part("grid", "", owner.frame, gives=("frames",)))
        elif (moves or options.multipath or options.ofdm) and not {
            "precoder",
            "modem",
        } & self.gives:
            known = Part("grid", "", grids.known_frame, gives=("frames", "subcarriers"))
            self.chosen["grid"] = Choice(Spec(""), known)

    def _usual_receiver(self) -> str:
        gives, precoder = self.gives, self.chosen.get("precoder")
        if "trellis" in gives:
            return "viterbi"
        if self._code_detects:
            return "ml"
        if not precoder:
            return "demapper" if {"rejecter", "smx"} <= gives else "ml"
        usual = "combiner" if "orthogonal" in gives else precoder.part.receiver
        return "mmse" if usual == "separate" and "rejecter" in gives else usual

    @property
    def metric_needs(self) -> set[str]:
        return {need for name in self.options.metric for need in METRICS[name].needs}

    def _facts(self) -> set[str]:
        options, facts = self.options, self.gives | _ALWAYS
        facts |= {OPTIONS[key].flag for key in options.given}
        facts -= {"channel"} if options.modem else set()
        holds = {
            "subcarriers": "frames" not in facts,
            "time": facts & {"frames", "modem"},
            "motion": facts & {"frames", "modem", "--feedback-delay"},
            "doppler": options.doppler is not None,
            "coherent": ("csi" in self.needs and not options.modem) or "precoder" in facts,
        }
        return facts | {fact for fact, true in holds.items() if true}

    def _reason(self, who: str, need: str, facts: set[str]) -> str:
        if need == "pilots" and ("modem" in facts or self._frame_owner):
            return f"needs the pilots of a --grid, but {self.name} has its own frames"
        if need == "codebook" and who.startswith("--detector") and "trellis" in facts:
            return (
                f"needs a --codebook; with a --code it must be one of {', '.join(PARTS['decoder'])}"
            )
        return _UNMET.get(need, f"needs {need}, which no part of this link gives")

    def refusal(self) -> str | None:
        """The first need of an option, a part or a metric that is not met."""
        options, facts = self.options, self._facts()
        wants: list[tuple[str, Iterable[str]]] = [
            (option.flag, option.needs)
            for key, option in OPTIONS.items()
            if getattr(options, key) not in (None, 0, option.default)
        ]
        wants += [("--profile", OPTIONS["profile"].needs)] * options.multipath
        for slot, choice in reversed(self.chosen.items()):
            wants.append((f"{FLAGS.get(slot, slot)} {choice.spec.name}", choice.part.needs))
        wants += [(f"--metric {name}", METRICS[name].needs) for name in options.metric]
        for who, needs in wants:
            for need in needs:
                if need[3:] in facts if need.startswith("no ") else need not in facts:
                    return f"{who} {self._reason(who, need, facts)}"
        return None

    @property
    def name(self) -> str:
        specs = {slot: str(choice.spec) for slot, choice in self.chosen.items()}
        if "pilots" not in self.gives and specs.get("estimator") == "perfect":
            del specs["estimator"]
        if "modem" in specs:
            specs["modem"] += f" {self.options.coding or '1/2'}"
        elif "trellis" in self.gives or "estimator" not in specs:
            usual = specs.get("receiver") == ("viterbi" if "trellis" in self.gives else "ml")
            if (
                "detector" not in self.picks
                if "precoder" in specs and "code" not in self.picks
                else usual
            ):
                specs.pop("receiver", None)
        shown = ("link", "sender", "modem", "precoder", "rejecter", "estimator", "receiver")
        name = " ".join(specs[slot] for slot in shown if slot in specs)
        if "code" in specs:
            coding = self.options.coding
            name += f", {'' if isinstance(coding, Spec) else 'rate '}{coding}"
        return name
