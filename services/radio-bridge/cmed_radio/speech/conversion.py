"""Turns a Whisper model in safetensors into CTranslate2's form, once, without PyTorch."""

import importlib
import json
import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

FILES = ("config.json", "generation_config.json", "tokenizer.json", "model.safetensors")
TIMESTAMPS = 1501


def converted(model: str) -> Path:
    """The folder of the converted model. `model` is a name on Hugging Face, or a folder that holds `FILES`."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cmed"
    folder = cache / model.strip("/").replace("/", "--")
    if not folder.is_dir():
        hub, local = importlib.import_module("huggingface_hub"), Path(model).is_dir()
        files = {name: Path(model, name) if local else Path(hub.hf_hub_download(model, name)) for name in FILES}
        cache.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=cache) as scratch:
            (draft := Path(scratch) / "model").mkdir()
            _specification(files).save(str(draft))
            shutil.copyfile(files["tokenizer.json"], draft / "tokenizer.json")
            mels = json.loads(files["config.json"].read_text())["num_mel_bins"]
            (draft / "preprocessor_config.json").write_text(json.dumps({"feature_size": mels}))
            draft.rename(folder)
    return folder


def _specification(files: dict[str, Path]) -> Any:
    shape, generation, tokenizer = (json.loads(files[name].read_text(encoding="utf-8")) for name in FILES[:3])
    sizes = (shape[f"{half}_{what}"] for half in ("encoder", "decoder") for what in ("layers", "attention_heads"))
    spec = importlib.import_module("ctranslate2.specs").WhisperSpec(*sizes)
    _Weights(importlib.import_module("safetensors.numpy").load_file(files["model.safetensors"])).fill(spec)
    ids = tokenizer["model"]["vocab"] | {each["content"]: each["id"] for each in tokenizer["added_tokens"]}
    tokens = sorted(ids, key=ids.__getitem__)
    tokens += [f"<|{step * 0.02:.2f}|>" for step in range(TIMESTAMPS)][: shape["vocab_size"] - len(tokens)]
    spec.register_vocabulary(tokens)
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.lang_ids = sorted(generation.get("lang_to_id", {}).values())
    spec.config.alignment_heads = generation.get("alignment_heads", [])
    spec.validate()
    spec.optimize(quantization="int8")
    return spec


class _Weights:
    def __init__(self, tensors: dict[str, Any]) -> None:
        self._tensors = {name.removeprefix("model."): each.astype(np.float32) for name, each in tensors.items()}

    def fill(self, spec: Any) -> None:
        self._linear(spec.encoder.conv1, "encoder.conv1")
        self._linear(spec.encoder.conv2, "encoder.conv2")
        spec.decoder.scale_embeddings = False
        spec.decoder.embeddings.weight = spec.decoder.projection.weight = self._tensors["decoder.embed_tokens.weight"]
        for name, half in (("encoder", spec.encoder), ("decoder", spec.decoder)):
            half.position_encodings.encodings = self._tensors[f"{name}.embed_positions.weight"]
            self._norm(half.layer_norm, f"{name}.layer_norm")
            for index, layer in enumerate(half.layer):
                at = f"{name}.layers.{index}"
                self._attention(layer.self_attention, f"{at}.self_attn", ["qkv"])
                if name == "decoder":
                    self._attention(layer.attention, f"{at}.encoder_attn", ["q", "kv"])
                self._norm(layer.ffn.layer_norm, f"{at}.final_layer_norm")
                self._linear(layer.ffn.linear_0, f"{at}.fc1")
                self._linear(layer.ffn.linear_1, f"{at}.fc2")

    def _attention(self, spec: Any, at: str, groups: list[str]) -> None:
        """CTranslate2 stacks the projections that read the same input."""
        self._norm(spec.layer_norm, f"{at}_layer_norm")
        for index, group in enumerate(groups):
            self._linear(spec.linear[index], *(f"{at}.{letter}_proj" for letter in group))
        self._linear(spec.linear[-1], f"{at}.out_proj")

    def _linear(self, spec: Any, *names: str) -> None:
        weights = {name: self._tensors[f"{name}.weight"] for name in names}
        biases = [self._tensors.get(f"{name}.bias", np.zeros(len(each), np.float32)) for name, each in weights.items()]
        spec.weight, spec.bias = np.concatenate(list(weights.values())), np.concatenate(biases)

    def _norm(self, spec: Any, name: str) -> None:
        spec.gamma, spec.beta = self._tensors[f"{name}.weight"], self._tensors[f"{name}.bias"]
