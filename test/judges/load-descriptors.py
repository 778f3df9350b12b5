"""Loads the named files of a descriptor set on standard input, and prints those that Python's protobuf refuses."""

import sys

from google.protobuf import descriptor_pb2, descriptor_pool
from google.protobuf.internal import api_implementation

if api_implementation.Type() != "upb":
    sys.exit("This check needs a protobuf that runs on upb, since the pure Python one accepts more.")

files = {file.name: file for file in descriptor_pb2.FileDescriptorSet.FromString(sys.stdin.buffer.read()).file}


def load(name, pool):
    for dependency in files[name].dependency:
        load(dependency, pool)
    pool.AddSerializedFile(files[name].SerializeToString())


for name in sys.argv[1:]:
    try:
        load(name, descriptor_pool.DescriptorPool())
    except TypeError as error:
        print(f"{name}: {error}")
