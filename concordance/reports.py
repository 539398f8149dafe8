from dataclasses import dataclass, field


@dataclass
class LoadReport:
    """What loading a vocabulary did."""

    what: str = ""
    loaded: int = 0
    rejected: int = 0
    remarks: list[tuple[str, str]] = field(default_factory=list)  # place, cause

    def note(self, place: object, cause: str) -> None:
        self.remarks.append((str(place)[:200], cause))

    def reject(self, place: object, cause: str) -> None:
        self.rejected += 1
        self.note(place, cause)
