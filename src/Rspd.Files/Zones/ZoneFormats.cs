using System.Text;
using Rspd.Files.Formats;
using Rspd.Files.Projections;
using Rspd.Files.Tables;
using Rspd.Messages;
using Rspd.Planning;

namespace Rspd.Files.Zones;

/// <summary>Finds the zones in a file: the features of its layers, or those of the formats that only airspace has.</summary>
/// <param name="system">That of <c>--crs</c>, for a file that names none.</param>
/// <param name="note">Takes a line for each thing that was passed over.</param>
internal sealed class ZoneFormats(CoordinateSystem? system, Action<string>? note)
{
    private const string Formats = "GeoJSON, ED-269, ED-318, KML, KMZ, OpenAir, GPX, GeoPackage, a shapefile or a table of WKT";
    private const int MaxEntriesListed = 20;

    /// <summary>One document for each layer, of the file or of each file in an archive.</summary>
    public List<ZoneDocument> Read(InputFile file)
    {
        var documents = file.NameInRefusals(() => Archive.Matches(file) ? ReadArchive(file) : ReadOne(file, mustHoldZones: true));
        foreach (var document in documents)
        {
            foreach (var line in ZoneProperties.NearMisses(document.Zones.Select(zone => zone.Properties)))
            {
                note?.Invoke($"{document.File.Name}: {line}");
            }
        }

        return documents;
    }

    /// <summary>A wrong guess spoils only names, so no file of zones is refused for its encoding.</summary>
    private static Encoding EncodingOf(InputFile file)
    {
        try
        {
            return TextEncodings.Guess(file, note: null);
        }
        catch (InvalidInputException)
        {
            return Encoding.UTF8;
        }
    }

    private List<ZoneDocument> ReadArchive(InputFile file)
    {
        List<ZoneDocument> documents = [];
        List<string> others = [];
        var entries = Archive.Unpack(file);
        foreach (var entry in entries.Where(entry => !entry.IsPartOfShapefile))
        {
            // Passing over a map file would lose zones.
            var mustHoldZones = Vocabulary.Has("map file", entry.Extension);
            var isSkipped = entry.File.Bytes.Length == 0 && !mustHoldZones;
            var found = isSkipped ? [] : entry.File.NameInRefusals(() => ReadOne(entry.File, mustHoldZones));
            documents.AddRange(found);
            if (found.Count == 0)
            {
                others.Add(entry.Path);
            }
        }

        if (documents.Count == 0)
        {
            throw ForeignFormats.Of(entries)
                ?? new InvalidInputException("", $"is a zip archive that holds no zones in {Formats}");
        }

        if (others.Count > 0)
        {
            var listed = Words.Listed(others.Take(MaxEntriesListed).Select(Quotes.One), others.Count);
            note?.Invoke(
                $"Warning: {file.Name}: passed over {Words.Counted(others.Count, "file")} in no format of zones: {listed}."
            );
        }

        // The first file of a KMZ may only list the others.
        return documents.FindAll(document => document.Zones.Count > 0) is [_, ..] holding ? holding : documents;
    }

    private List<ZoneDocument> ReadOne(InputFile file, bool mustHoldZones)
    {
        var content = FileFormats.ReadOne(file, encoding: null, note: null, () => EncodingOf(file));
        var documents = DocumentsOf(file, content);
        if (documents.Count == 0 && mustHoldZones)
        {
            throw content.Refusal ?? new InvalidInputException("", $"is not {Formats}");
        }

        return documents;
    }

    private List<ZoneDocument> DocumentsOf(InputFile file, FileContent content)
    {
        if (content.IsJson)
        {
            return JsonZones.Read(file, content.Json, system) is { } document ? [document] : [];
        }

        var layers = content.Layers.Count > 0 ? content.Layers : LayerZones.LayersOf(content.Sheets ?? []);
        if (layers.Count == 0 && content.Text?.ReadAll() is { } text && OpenAir.Matches(text))
        {
            return [OpenAir.Read(file, text)];
        }

        InputFile FileOf(Layer layer) => layers.Count == 1 ? file : new InputFile($"{file.Name}, {layer.Name}", []);

        return [.. layers.Select(layer => FileOf(layer).NameInRefusals(() => LayerZones.Read(FileOf(layer), layer, system)))];
    }
}
