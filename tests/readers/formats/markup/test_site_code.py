"""Code in the Markdown of site generators is code, as it is in a plain fence."""

import textwrap

import pytest
from making import read, words

CODE = "npm install tool\n\ntool serve --open"
FENCE = f"```bash\n{CODE}\n```"


def indented(text):
    return textwrap.indent(text, "    ")


@pytest.mark.parametrize(
    "block",
    [
        f'=== "…"\n\n{indented(FENCE)}',
        f'=== "…"\n{indented(FENCE)}',
        "!!! example\n\n" + indented(f'=== "…"\n\n{indented(FENCE)}'),
        f'<Tabs>\n<TabItem value="npm">\n{FENCE}\n</TabItem>\n</Tabs>',
        "<Tabs\n  values={[\n    {label: 'npm', value: 'npm'},\n  ]}>\n"
        + indented(f'<TabItem value="npm">\n\n{FENCE}\n\n</TabItem>')
        + "\n</Tabs>",
        f'<CodeBlock language="bash">\n{{`{CODE}`}}\n</CodeBlock>',
        "import Tabs from '@theme/Tabs';\nimport {\n  Card,\n  Grid,\n} from \"../cards\"",
        "export const meta = {\n  title: 'The tool',\n}",
        f'{{{{< highlight bash "linenos=table" >}}}}\n{CODE}\n{{{{< /highlight >}}}}',
        f'{{{{< tab header="npm" lang="bash" >}}}}\n{CODE}\n{{{{< /tab >}}}}',
        f'{{{{< tabs >}}}}\n{{{{% tab name="npm" %}}}}\n{FENCE}\n{{{{% /tab %}}}}',
        f"{{% highlight bash linenos %}}\n{CODE}\n{{% endhighlight %}}",
    ],
)
def test_code_is_left_out_and_lines_stay(block):
    document = read("a.mdx", f"before\n\n{block}\n\nafter")
    assert words(document) == "before after"
    assert document.excerpt().line_at(document.text.index("after")) == block.count("\n") + 5


@pytest.mark.parametrize(
    "block",
    [
        '=== "One"\n\n    @',
        '=== "One"\n\n    ```\n    @\n    ```',
        '=== "One"\n\n    ```bash\n    never closed\n\n@\n\n```\nx\n```',
        "<Note>\n@\n</Note>",
        '<Card title="One" description="@" />',
        '{{< figure src="a.png" caption="@" >}}',
        "{{% note %}}\n@\n{{% /note %}}",
        "{% highlight text %}\n@\n{% endhighlight %}",
        "{% highlight ruby %}\n@",
        "import duties rose, and\n@",
        "export figures fell, and\n@",
    ],
)
def test_prose_in_the_same_places_is_read(block):
    prose = "the ferry left the harbour at dawn with forty sheep"
    assert prose in words(read("a.mdx", block.replace("@", prose)))
