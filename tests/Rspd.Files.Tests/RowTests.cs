using Rspd.Files.Tables;

namespace Rspd.Files.Tests;

/// <summary>Which rows become sites, under what ids and with what rewards.</summary>
public class RowTests : ImportTest
{
    private const string Facilities = """
        name,type,Statut,beds,lat,lon
        A,Hospital,Open,9,-2.1,29.7
        B,District Hospital,Fermé,9.0,-2.2,29.7
        C,Hôpital,n/a,2,-2.3,29.7
        D,Clinic,open,0,-2.4,29.7
        E,Hospitall,Planned,1,-2.5,29.7
        """;

    private static readonly ImportOptions Flat = Usual with { Rewards = RewardTable.Parse("50") };

    [Theory]
    [InlineData("name,lat,lon,note\nA,-2.1,29.7,\"call\nB,-2.2,29.7,pipe 2\"\n")]
    [InlineData("name,note,lat,lon\nA,\"call,-2.1,29.7\nB,pipe 2\",-2.2,29.7\n")]
    [InlineData("name,lat,lon\r\n\"A,-2.1,29.7\r\nB\",-2.2,29.7\r\n")]
    [InlineData("name;lat;lon;note\nA;-2,1;29,7;\"\nB;-2,2;29,7;\"\n")]
    [InlineData("name,lat,lon,note\nA,,,\"call\nB,-2.2,29.7,pipe 2\"\n")]
    [InlineData("name,lat,lon,note\nA,-2.1,29.7,\"call\nB,-2.2,29.7\nC,-2.3,29.7,x\"\n")]
    [InlineData("name,lat,lon,note\nA,2°06' S,29°42' E,\"call\nB,2°12' S,29°42' E,x\"\n")]
    public void A_quotation_mark_that_takes_in_rows_is_refused(string text) =>
        Assert.Contains("row 2: has a quotation mark that opens a cell, which then takes in the row", Refusal(text, Flat));

    [Theory]
    [InlineData("name,lat,lon,note\nA,-2.1,29.7,\"see\nPlot 4, Area 3, Huye, Rwanda\"\n")]
    [InlineData("name,address,lat,lon\nA,\"Plot 4, Area 3, North\nHuye, Rwanda\",-2.1,29.7\n")]
    [InlineData("name,lat,lon,note,a,b\nA,-2.1,29.7,\"one, two,\nthree\",0.5,0.7\n")]
    [InlineData("name,lat,lon\n\"A\nB\",-2.1,29.7\n")]
    public void A_cell_of_several_lines_is_one_cell(string text) =>
        Assert.Equal(-2.1, Assert.Single(Read(text, Flat).Packages).Location.LatitudeDeg);

    [Theory]
    [InlineData("X,-2.1,297,1", "Left out row 3, column \"lon\": is 297; a longitude must be from -180 to 180")]
    [InlineData("X,-2.1O,29.7,1", "Left out row 3, column \"lat\": is \"-2.1O\"; it must be degrees")]
    [InlineData("X,-2.1,29.7,3OO", "Left out row 3, column \"reward\": is \"3OO\"; it must be a number")]
    [InlineData("X,-2.1,29.7,-3", "Left out row 3, column \"reward\": is -3; it must be at least 0")]
    [InlineData("X, north,-2.1,29.7,1", "Left out row 3: has more cells than there are headings")]
    public void One_wrong_row_is_left_out_unless_that_is_refused(string row, string expected)
    {
        var text = $"name,lat,lon,reward\nA,-2.1,29.7,1\n{row}\nB,-2.2,29.7,1\n";

        Assert.Equal(["A", "B"], Ids(text, Usual));
        Assert.Contains(Notes, note => note.StartsWith(expected, StringComparison.Ordinal));
        Assert.Contains(expected["Left out ".Length..], Refusal(text, Usual with { IsStrict = true }));
    }

    [Fact]
    public void More_than_a_tenth_of_wrong_rows_are_too_many()
    {
        static string Table(int wrongCount) =>
            "name,lat,lon\n"
            + string.Join('\n', Enumerable.Range(0, 200).Select(row => $"{row},-2.1,{(row < wrongCount ? "x" : "29.7")}"));

        Assert.Equal(180, Read(Table(20), Flat).Packages.Count);
        Assert.StartsWith("sites: has mistakes in 21 of 200 rows, too many to leave out", Refusal(Table(21), Flat));
    }

    [Theory]
    [InlineData("Total,-2.3,29.8,7", 3)]
    [InlineData("Total,-2.3,29.8,11", 2)]
    [InlineData("Total,-2.15,29.75,7", 2)]
    [InlineData("Total,-4.3,59.5,7", 2)]
    [InlineData("Total,,,11", 2)]
    public void A_last_row_called_Total_is_a_site_only_if_it_sums_nothing(string row, int siteCount) =>
        Assert.Equal(siteCount, Read($"name,lat,lon,reward\nA,-2.1,29.7,5\nB,-2.2,29.8,6\n{row}").Packages.Count);

    [Fact]
    public void A_total_may_be_labelled_in_a_column_that_is_not_read() =>
        Assert.Equal(["A", "B"], Ids("No,name,lat,lon,reward\n1,A,-2.1,29.7,5\n2,B,-2.2,29.8,6\nTotal,,-4.3,59.5,11", Usual));

    [Theory]
    [InlineData("A D", "statut=OPEN")]
    [InlineData("A D E", "Statut=open", "Statut = planned")]
    [InlineData("A C D", "Statut!=Ferme\u0301", "Statut!=planned")]
    [InlineData("C", "Statut=")]
    [InlineData("A B D E", "Statut!=")]
    [InlineData("A B", "beds=9")]
    [InlineData("A", "type=*hospital", "Statut=open")]
    public void Rows_are_chosen_by_their_values(string expected, params string[] conditions) =>
        Assert.Equal(expected.Split(' '), Ids(Facilities, Where(conditions) with { IsStrict = true }));

    [Theory]
    [InlineData("beds>=10")]
    [InlineData("beds <= 10")]
    [InlineData("Statut~=Closed")]
    public void Another_comparison_is_not_taken_for_equality(string condition) => Assert.Null(Condition.Parse(condition));

    [Fact]
    public void Categories_that_several_columns_hold_by_chance_are_pointed_out()
    {
        const string Rows = "lat,lon\nA,4,2,-2.1,29.7\nB,3,4,-2.2,29.7";
        var options = Rewarded("4=300,3=100,*=60");

        Assert.Equal([60, 300], Read($"name,Ward,KEPH level,{Rows}", options).Packages.Select(site => site.Reward));
        Read($"name,Nurses,Tier,{Rows}", options);
        Assert.Contains(Notes, note => note.Contains("took the categories from \"Nurses\", and not from \"Tier\""));
    }

    [Fact]
    public void A_category_that_differs_only_by_punctuation_is_the_nearest()
    {
        Read("name,type,lat,lon\nA,H/C III,-2.1,29.7", Rewarded("HC II=20,HC III=60,*=1"));

        Assert.Contains(Notes, note => note.Contains("did not match HC III. To give them 60"));
    }

    [Fact]
    public void A_heading_may_give_a_chance_in_thousandths() =>
        Assert.Equal(0.0005, Read("name,reward,leg loss (‰)\nA,1,0.5").Packages[0].LegLoss.Outbound);

    [Fact]
    public void A_value_that_no_row_has_is_pointed_out()
    {
        Assert.Equal(5, Read(Facilities, Where("Statut!=Closed")).Packages.Count);
        Assert.Contains(Notes, note =>
            note.StartsWith("Warning: no row has \"Closed\" in \"Statut\", which holds \"Open\" (1)", StringComparison.Ordinal)
        );
        Assert.Contains("has no sites that meet --where", Refusal(Facilities, Where("Statut=Opne")));
    }

    [Theory]
    [InlineData("Statut", true)]
    [InlineData("Remark", true)]
    [InlineData("Statut", false)]
    public void A_column_of_statuses_is_pointed_out_until_rows_are_chosen_by_it(string heading, bool isPointedOut)
    {
        Read(Facilities.Replace("Statut", heading), isPointedOut ? Flat : Where("Statut!=Fermé"));

        Assert.Equal(
            isPointedOut,
            Notes.Exists(note => note.StartsWith($"Warning: \"{heading}\" holds", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("*hospital*=300,*=60", 300, 300, 60, 60, 300)]
    [InlineData("*hospital*=300,hospital=500,h*l=7,*=60", 500, 300, 7, 60, 300)]
    [InlineData("ho\u0302pital=300,*=60", 60, 60, 300, 60, 60)]
    public void A_category_comes_before_a_pattern_and_patterns_go_in_their_order(string rule, params int[] expected) =>
        Assert.Equal(expected, Read(Facilities, Rewarded(rule)).Packages.Select(site => (int)site.Reward));

    [Fact]
    public void Rewards_are_counted_and_their_near_misses_named()
    {
        Read(Facilities, Rewarded("hospital=300,*=60"));

        Assert.Contains("Rewards: 300 for 1 site (hospital), 60 for 4 sites (*).", Notes);
        Assert.Contains(
            "Warning: \"District Hospital\" (1 site), \"Hôpital\" (1 site), \"Hospitall\" (1 site) did not match hospital. "
                + "To give them 300, list them too.",
            Notes
        );
    }

    [Theory]
    [InlineData("name,type\nHospital,post\nB,post", "hospital=300,*=60", 60)]
    [InlineData("name,type\nZomba,post\nB,post", "zomba=300,*=60", 300)]
    [InlineData("name,beds\nZomba Hospital,1\nB,2", "*hospital=300,*=60", 300)]
    [InlineData("name,type\nZomba Hospital,post\nB,hospital", "*hospital=300,*=60", 60)]
    public void Names_are_categories_only_where_no_other_column_can_be_meant(string text, string rule, double firstReward)
    {
        var placed = string.Join(
            '\n',
            text.Split('\n').Select((line, row) => row == 0 ? $"{line},lat,lon" : $"{line},-2.{row},29.7")
        );

        Assert.Equal(firstReward, Read(placed, Rewarded(rule)).Packages[0].Reward);
    }

    [Theory]
    [InlineData("Order No.,name,lat,lon\n7,A,-2.1,29.7\n8,B,-2.2,29.7", "7", "8")]
    [InlineData("OrderID,name,lat,lon\n7,A,-2.1,29.7\n7,B,-2.2,29.7", "A", "B")]
    [InlineData("district_id,name,lat,lon\n7,A,-2.1,29.7\n8,B,-2.2,29.7", "A", "B")]
    [InlineData("Postal Code,lat,lon\n7,-2.1,29.7\n8,-2.2,29.7", "site @-2.1,29.7", "site @-2.2,29.7")]
    [InlineData("Código,ciudad,latitud,longitud\n7,A,-2.1,29.7\n8,A,-2.2,29.7", "7", "8")]
    [InlineData("name,lat,lon\nCèdre,-2.1,29.7\nCe\u0300dre,-2.2,29.7", "Ce\u0300dre @-2.1,29.7", "Ce\u0300dre @-2.2,29.7")]
    public void Ids_come_from_a_column_that_tells_the_rows_apart(string text, params string[] expected) =>
        Assert.Equal(expected, Ids(text, Flat));

    [Fact]
    public void A_heading_that_a_shapefile_cut_is_read_and_one_that_is_nearly_right_is_named()
    {
        var site = Read("name,lat,lon,first_epoc,end_epoch\nA,-2.1,29.7,2,3", Flat).Packages[0];

        Assert.Equal((2, false), (site.FirstEpoch, site.HasLastEpoch));
        Assert.Contains("The column \"end_epoch\" is not read. If it means last_epoch, name it so.", Notes);
    }

    private static ImportOptions Rewarded(string rule) => Usual with { Rewards = RewardTable.Parse(rule) };

    private static ImportOptions Where(params string[] conditions) =>
        Flat with
        {
            Conditions = [.. conditions.Select(text => Condition.Parse(text)!)],
        };

    private IEnumerable<string> Ids(string text, ImportOptions options) => Read(text, options).Packages.Select(site => site.Id);
}
