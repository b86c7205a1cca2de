"""From a BERT model's published weights to the files that plagcheck runs, with numpy alone."""

from __future__ import annotations

import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np

from plagcheck.core.arrays import Floats
from plagcheck.meaning.gist import token_vectors

_WORDS = "embeddings.word_embeddings.weight"


def _fill_linear(spec: Any, weights: dict[str, Floats], *names: str) -> None:
    spec.weight = np.concatenate([weights[f"{name}.weight"] for name in names])
    spec.bias = np.concatenate([weights[f"{name}.bias"] for name in names])


def _fill_norm(spec: Any, weights: dict[str, Floats], name: str) -> None:
    spec.gamma, spec.beta = weights[f"{name}.weight"], weights[f"{name}.bias"]


def _encoder_spec(config: dict[str, Any], weights: dict[str, Floats]) -> Any:
    from ctranslate2 import specs

    encoder = specs.TransformerEncoderSpec(
        config["num_hidden_layers"],
        config["num_attention_heads"],
        pre_norm=False,
        activation=specs.Activation.GELU,
        layernorm_embedding=True,
    )
    encoder.scale_embeddings = False
    encoder.embeddings[0].weight = weights[_WORDS]
    # Every token is of the first segment, so that segment's vector joins each position's.
    encoder.position_encodings.encodings = (
        weights["embeddings.position_embeddings.weight"]
        + weights["embeddings.token_type_embeddings.weight"][0]
    )
    _fill_norm(encoder.layernorm_embedding, weights, "embeddings.LayerNorm")
    for number, layer in enumerate(encoder.layer):
        at, attention = f"encoder.layer.{number}", layer.self_attention
        projections = (f"{at}.attention.self.{name}" for name in ("query", "key", "value"))
        _fill_linear(attention.linear[0], weights, *projections)
        _fill_linear(attention.linear[1], weights, f"{at}.attention.output.dense")
        _fill_norm(attention.layer_norm, weights, f"{at}.attention.output.LayerNorm")
        _fill_linear(layer.ffn.linear_0, weights, f"{at}.intermediate.dense")
        _fill_linear(layer.ffn.linear_1, weights, f"{at}.output.dense")
        _fill_norm(layer.ffn.layer_norm, weights, f"{at}.output.LayerNorm")
    spec = specs.TransformerEncoderModelSpec(encoder)
    spec.config.layer_norm_epsilon = config["layer_norm_eps"]
    # The encoder is given token numbers, so the tokens' spellings do not matter.
    spec.register_vocabulary([str(number) for number in range(len(weights[_WORDS]))])
    spec.config.unk_token = "0"
    return spec


def convert(files: dict[str, Path], folder: Path) -> None:
    """Write an int8 CTranslate2 encoder, the tokenizer and the token vectors into a folder."""
    from safetensors.numpy import load_file

    config = json.loads(files["config.json"].read_bytes())
    if (config.get("model_type"), config.get("hidden_act")) != ("bert", "gelu"):
        raise ValueError("it is no BERT model")
    weights = {
        name.removeprefix("bert."): array.astype(np.float32, copy=False)
        for name, array in load_file(files["model.safetensors"]).items()
    }
    shutil.copyfile(files["tokenizer.json"], folder / "tokenizer.json")
    vectors, scales = token_vectors(weights[_WORDS], files["tokenizer.json"])
    np.save(folder / "vectors.npy", vectors)
    np.save(folder / "scales.npy", scales)
    spec = _encoder_spec(config, weights)
    spec.validate()
    spec.optimize(quantization="int8")
    spec.save(str(folder))
