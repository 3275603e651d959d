"""The colours of the two schemes, as #rrggbb."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Colours:
    """`surface` is behind tables and plots, `window` around them; `_soft` tints go behind text."""

    dark: bool
    window: str
    surface: str
    stripe: str
    border: str
    grid: str
    text: str
    muted: str
    accent: str
    on_accent: str
    accent_soft: str
    good: str
    good_soft: str
    warning: str
    warning_soft: str
    error: str
    error_soft: str
    land: str
    water: str
    trucks: tuple[str, ...]

    def truck(self, index: int) -> str:
        return self.trucks[index % len(self.trucks)]


# Truck colours start from those of Okabe and Ito and of Paul Tol, which colour-blind people can
# tell apart, less the ones that fade into the background.
LIGHT = Colours(
    dark=False,
    window="#f1f3f6",
    surface="#ffffff",
    stripe="#f8f9fb",
    border="#d3d9e1",
    grid="#e8ebf0",
    text="#1b2430",
    muted="#5c6878",
    accent="#1765c9",
    on_accent="#ffffff",
    accent_soft="#dceafc",
    good="#0b7a55",
    good_soft="#dff4ea",
    warning="#955800",
    warning_soft="#fdf0d5",
    error="#bf2e1d",
    error_soft="#fde3df",
    land="#f9f8f4",
    water="#e1ecf5",
    trucks=(
        *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#332288"),
        *("#3fa7dd", "#882255", "#8a8a22", "#117733", "#aa4499", "#6b7785"),
    ),
)

DARK = Colours(
    dark=True,
    window="#15191f",
    surface="#1e242c",
    stripe="#222932",
    border="#38424f",
    grid="#2c343f",
    text="#e4e9f0",
    muted="#9aa7b7",
    accent="#62a8ff",
    on_accent="#0b1626",
    accent_soft="#233f63",
    good="#52cf9f",
    good_soft="#173a2f",
    warning="#f0b650",
    warning_soft="#41341a",
    error="#ff8b7b",
    error_soft="#4b2521",
    land="#242b34",
    water="#161d27",
    trucks=(
        *("#4aa3e8", "#f5813a", "#2fc79b", "#e596c2", "#f2c14e", "#9d92f5"),
        *("#99ddff", "#e0607e", "#bbcc33", "#6fbf73", "#d277d6", "#aab4c0"),
    ),
)
