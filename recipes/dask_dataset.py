"""Makes the set of examples/detection_set.py on a Dask cluster, with the same bytes. Run it again to resume.

Without --scheduler it starts a cluster on this machine. Other machines need the package, and must see the models and
the output at the same paths. For a set of your own, replace `detection_set`.
"""

import sys
from pathlib import Path

from dask.distributed import Client, LocalCluster, as_completed
from tqdm import tqdm

import diorama
from diorama.datasets import CocoWriter, Writer, contact_sheet, find_models

sys.path.append(str(Path(__file__).resolve().parents[1] / "examples"))
import detection_set


def write_batch(writer: Writer, models: dict[str, Path], seed: int, indices: list[int]) -> int:
    with diorama.Renderer(threads=1) as renderer:  # Dask already runs a task on each core.
        for index in indices:
            writer.write(index, detection_set.draw_sample(renderer, models, seed, index))
    return len(indices)


def main() -> None:
    parser = detection_set.make_parser()
    parser.description = __doc__
    parser.add_argument("--scheduler", help="the address of a running cluster")
    parser.add_argument("--workers", type=int, help="processes of the local cluster; by default one for each core")
    parser.add_argument("--batch", type=int, default=25, help="samples in each task")
    arguments = parser.parse_args()
    models = find_models(arguments.models)
    writer = CocoWriter(arguments.output, models, image_format="jpg")
    missing = writer.missing(arguments.count)

    cluster = arguments.scheduler or LocalCluster(n_workers=arguments.workers, threads_per_worker=1, host="127.0.0.1",
                                                  dashboard_address="127.0.0.1:0")
    with Client(cluster) as client, tqdm(initial=arguments.count - len(missing), total=arguments.count) as bar:
        client.upload_file(detection_set.__file__)
        tasks = [client.submit(write_batch, writer, models, arguments.seed, missing[start:start + arguments.batch])
                 for start in range(0, len(missing), arguments.batch)]
        for task in as_completed(tasks):
            bar.update(task.result())
    if not arguments.scheduler:
        cluster.close()
    writer.finish(arguments.count)
    contact_sheet(arguments.output).save(arguments.output / "contact_sheet.png")


if __name__ == "__main__":
    main()
