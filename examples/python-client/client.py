"""Asks a server for a plan or, given a mission and one of its sites, orders a delivery and follows it.

Arguments: [HOST:PORT [MISSION SITE]]
"""

import sys
import uuid

import grpc
from rspd.v1.order_pb2 import ORDER_STATE_DELIVERED, Order, OrderState
from rspd.v1.order_service_pb2 import PlaceOrderRequest, WatchOrderRequest
from rspd.v1.order_service_pb2_grpc import OrderServiceStub
from rspd.v1.planner_service_pb2 import SolveRequest
from rspd.v1.planner_service_pb2_grpc import PlannerServiceStub


def print_plan(channel: grpc.Channel) -> None:
    packages = [
        {"id": "clinic", "reward": 10, "leg_survival": 0.9},
        {"id": "outpost", "reward": 8, "leg_survival": 0.5},
    ]
    request = SolveRequest(instance={"packages": packages, "loss_cost": 3, "epoch_count": 2})
    plan = PlannerServiceStub(channel).Solve(request, timeout=60).plan

    print(f"Expected reward: {plan.expected_reward:.4f}")
    for segment in plan.segments:
        ids = [package_id for assignment in segment.assignments for package_id in assignment.package_ids]
        print(f"From epoch {segment.first_epoch}: {', '.join(ids)}")


def deliver(channel: grpc.Channel, mission_id: str, site: str) -> bool:
    """Places an order, prints each change of its status, and returns whether it was delivered."""
    orders = OrderServiceStub(channel)

    # Keep the id: after a failure, the same order can be sent again and will not fly twice.
    order = Order(id=f"blood-{uuid.uuid4().hex[:8]}", site=site, reward=900)
    orders.PlaceOrder(PlaceOrderRequest(mission_id=mission_id, order=order), timeout=60)
    print(f"Placed {order.id}")

    for news in orders.WatchOrder(WatchOrderRequest(mission_id=mission_id, order_id=order.id)):
        if news.order.status != order.status:
            print(f"{OrderState.Name(news.order.state)}: {news.order.status}", flush=True)
        order = news.order
    return order.state == ORDER_STATE_DELIVERED


def main(address: str = "127.0.0.1:50051", mission_id: str = "", site: str = "") -> int:
    with grpc.insecure_channel(address) as channel:
        try:
            if mission_id:
                return 0 if deliver(channel, mission_id, site) else 1
            print_plan(channel)
            return 0
        except grpc.RpcError as refusal:
            print(f"{refusal.code().name}: {refusal.details()}", file=sys.stderr)
            return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
