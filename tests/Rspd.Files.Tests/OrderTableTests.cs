using System.Text;
using Rspd.Files.Orders;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Files.Tests;

public class OrderTableTests
{
    private readonly List<string> _notes = [];

    [Theory]
    [InlineData("id,lat,lat min,lon,lon min,reward\no1,-15,36,35,6,5")]
    [InlineData("id,pickup_lat,pickup_lon,drop_lat,drop_lon,reward\no1,-15.7,35,-15.6,35.1,5")]
    [InlineData("id,Latitude (S),Longitude (E),reward\no1,15.6,35.1,5")]
    public void An_order_is_placed_as_a_site_is(string text) =>
        Assert.Equal(new V1.Location { LatitudeDeg = -15.6, LongitudeDeg = 35.1 }, Read(text).Orders[0].Location);

    [Theory]
    [InlineData("id,site,reward,due_epoch\no1,Zomba,12.5,3\n")]
    [InlineData("Orders of today;;;\r\n\r\nOrder ID;Site name;Reward;Due\r\no1; Zomba ;12,5;3\r\n;;;\r\n")]
    [InlineData("""[{ "id": "o1", "site": "Zomba", "reward": 12.5, "dueEpoch": 3 }]""")]
    public void A_table_is_read_as_spreadsheets_and_programs_write_it(string text)
    {
        var order = Assert.Single(Read(text).Orders);

        Assert.Equal(
            new Order
            {
                Id = "o1",
                Site = "Zomba",
                Reward = 12.5,
                DueEpoch = 3,
            },
            order
        );
    }

    [Fact]
    public void Flags_fill_only_empty_cells_and_unused_columns_are_named()
    {
        const string Text = "id,lat,lon,reward,deadline,ward\na,15.5 S,35,,,x\nb,-15,35,7,2030-01-31T08:00+02:00,y\n";

        var orders = Read(Text, new Order { Reward = 5, DueEpoch = 2 }).Orders;

        Assert.Equal((-15.5, 5, 2), (orders[0].Location.LatitudeDeg, orders[0].Reward, orders[0].DueEpoch));
        Assert.Equal((7, new DateTime(2030, 1, 31, 6, 0, 0)), (orders[1].Reward, orders[1].DueTime.ToDateTime()));
        Assert.Equal(["These columns were not used: \"ward\"."], _notes);
    }

    [Fact]
    public void A_row_of_totals_sends_no_drone_to_the_sum_of_the_coordinates()
    {
        var orders = Read("id,lat,lon,reward\na,0.1,0.2,5\nb,0.2,0.1,7\nTotal,0.3,0.3,12\n").Orders;

        Assert.Equal(["a", "b"], orders.Select(order => order.Id));
        Assert.Equal(["Left out row 4, which is a total."], _notes);
    }

    [Theory]
    [InlineData("name,lat,lon\nZomba,1,2", "has no row of headings for orders")]
    [InlineData("id,site,reward\n", "has no orders under its headings")]
    [InlineData("id,site\no,Zomba", "row 2, column \"reward\": is empty; a reward is needed")]
    [InlineData("id;site;reward\no;Zomba;1,200", "may be thousands or a fraction")]
    [InlineData("id,site,reward\no,Zomba,1,200", "row 2: has more cells than there are headings")]
    [InlineData("id,site,lat,lon,reward\no,Zomba,1,2,5", "the row has coordinates too")]
    [InlineData("id,lat,lon,reward\no,1,,5", "row 2, column \"lon\": is empty; it must be degrees")]
    [InlineData("id,site,reward,due_time\no,Zomba,5,2030-01-31 06:00", "it must be a time with its zone")]
    [InlineData("id,site,reward,due_epoc\no,Zomba,5,3", "has a column \"due_epoc\"")]
    [InlineData("id,site,facility,reward\no,Zomba,Thyolo,5", "which mean the same")]
    public void What_could_be_misread_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InvalidInputException>(() => Read(text)).Message);

    private OrderTable Read(string text, Order? defaults = null) =>
        OrderTable.Read(new InputFile("orders", Encoding.UTF8.GetBytes(text)), defaults ?? new Order(), _notes.Add);
}
