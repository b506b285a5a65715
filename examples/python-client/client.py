"""Asks a server for a plan. The argument is the server's host and port."""

import sys

import grpc
from rspd.v1.planner_service_pb2 import SolveRequest
from rspd.v1.planner_service_pb2_grpc import PlannerServiceStub


def main(address: str = "127.0.0.1:50051") -> None:
    packages = [
        {"id": "clinic", "reward": 10, "leg_survival": 0.9},
        {"id": "outpost", "reward": 8, "leg_survival": 0.5},
    ]
    request = SolveRequest(instance={"packages": packages, "loss_cost": 3, "epoch_count": 2})
    with grpc.insecure_channel(address) as channel:
        plan = PlannerServiceStub(channel).Solve(request, timeout=60).plan

    print(f"Expected reward: {plan.expected_reward:.4f}")
    for segment in plan.segments:
        ids = [package_id for assignment in segment.assignments for package_id in assignment.package_ids]
        print(f"From epoch {segment.first_epoch}: {', '.join(ids)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
