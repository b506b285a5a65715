namespace Rspd.Planning.Tests;

public class ViolationTests
{
    private static readonly Package Twin = new("packages[0]", 1, Risk.FromLegSurvival(0.9));

    [Fact]
    public void Renaming_reaches_the_place_and_the_fields_mentioned_but_not_the_values_quoted()
    {
        var renamed = RecurringId().RenameFields(path => $"row {path.Index + 1} {path.Name}".TrimEnd());

        Assert.Equal(
            "row 2 id: \"packages[0]\" is also the id of row 1; an id may recur only in windows that do not overlap",
            renamed.ToString()
        );
    }

    [Fact]
    public void A_violation_equals_one_made_from_its_text()
    {
        var violation = RecurringId();

        Assert.Contains(new Violation("packages[1].id", violation.Description), new HashSet<Violation> { violation });
    }

    [Fact]
    public void Text_that_has_replaced_a_place_or_a_description_is_not_renamed()
    {
        var replaced = RecurringId() with { Field = "here", Description = "is wrong" };

        Assert.Equal("here: is wrong", replaced.RenameFields(_ => "renamed").ToString());
    }

    private static Violation RecurringId() =>
        Assert.Single(Assert.Throws<InvalidInputException>(() => new Instance([Twin, Twin], 0, Horizon.Epochs(1))).Violations);
}
