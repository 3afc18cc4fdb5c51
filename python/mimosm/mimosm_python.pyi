# SPDX-License-Identifier: GPL-3.0-or-later
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

__version__: str

def isa() -> str: ...
def available_isas() -> list[str]: ...

class codebook:
    name: str
    n_tx: int
    bits: int
    slots: int
    grid_energy: float
    def __init__(self, name: str | ArrayLike = ..., *, points: ArrayLike = ...) -> None: ...
    @staticmethod
    def listed_names() -> list[str]: ...
    def points(self, labels: ArrayLike | None = None) -> NDArray[np.complex64]: ...

_Codebook = codebook | str

def union_bound(
    codebook: _Codebook, n_rx: int, snr_db: ArrayLike, kind: str = "codeword"
) -> Any: ...

class linear_array:
    spacing: float
    angle: float
    spread: float
    shape: str
    def __init__(
        self, spacing: float = 0.5, angle: float = 0, spread: float = 10, shape: str = "laplacian"
    ) -> None: ...

class delay_profile:
    delays: list[float]
    powers_db: list[float]
    def __init__(self, delays: ArrayLike, powers_db: ArrayLike) -> None: ...

class channel_stats:
    n_tx: int
    n_rx: int
    tx_corr: NDArray[np.complex128]
    rx_corr: NDArray[np.complex128]
    los: NDArray[np.complex128]
    k_factor: float
    doppler: float
    los_doppler: float
    profile: str
    samp_rate: float
    delays: NDArray[np.float64]
    powers: NDArray[np.float64]
    latency: int
    def __init__(
        self,
        n_tx: int,
        n_rx: int,
        tx_corr: ArrayLike | linear_array = 0,
        rx_corr: ArrayLike | linear_array = 0,
        k_factor: float = 0,
        doppler: float = 0,
        profile: str | delay_profile = "flat",
        samp_rate: float = 1,
        delay_spread: float = 0,
        los: ArrayLike | None = None,
        los_doppler: float | None = None,
    ) -> None: ...
    @staticmethod
    def profile_names() -> list[str]: ...
    def with_doppler(self, doppler: float) -> channel_stats: ...

class frame_block:
    def process(self, *arrays: ArrayLike) -> Any: ...
    def reset(self) -> None: ...
    def __getattr__(self, name: str) -> Any: ...  # the methods of gr.block

class bit_source(frame_block):
    def __init__(self, seed: int = 0) -> None: ...

class mapper(frame_block):
    def __init__(self, codebook: _Codebook) -> None: ...

class kronecker_channel(frame_block):
    def __init__(
        self,
        stats: channel_stats,
        noise_var: float = 0,
        hold: int = 1,
        seed: int = 0,
        fft_size: int = 0,
        subcarriers: ArrayLike | None = None,
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...
    def set_doppler(self, doppler: float) -> None: ...

class fading_source(frame_block):
    def __init__(
        self,
        stats: channel_stats,
        hold: int = 1,
        seed: int = 0,
        fft_size: int = 0,
        subcarriers: ArrayLike | None = None,
    ) -> None: ...
    def set_doppler(self, doppler: float) -> None: ...

class apply_channel(frame_block):
    def __init__(
        self, n_tx: int, n_rx: int, noise_var: float = 0, hold: int = 1, seed: int = 0
    ) -> None: ...
    def set_noise_var(self, noise_var: float) -> None: ...

class detector(frame_block):
    def set_noise_var(self, noise_var: float) -> None: ...

class ml_detector(detector):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
    ) -> None: ...

class linear_detector(detector):
    def __init__(
        self,
        codebook: _Codebook,
        n_rx: int,
        noise_var: float = 1,
        hold: int = 1,
        soft: bool = False,
        llr_scale: float = 1,
        llr_clip: float | None = None,
        method: str = "mmse",
        symbols: bool = False,
    ) -> None: ...

class error_rate(frame_block):
    def __init__(
        self, bits_per_codeword: int = 1, period: int = 10000, window: int = 0
    ) -> None: ...
    def counts(self) -> dict[str, int]: ...
